"""From an input and a request to the cheapest core that meets it. docs/design.md has the method."""
