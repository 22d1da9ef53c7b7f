"""The cheapest core that meets a request on an input. docs/guide/design.md has the method."""
