"""A canceller through a scenario: cancellation, loss, recovery, and what the link gets."""
