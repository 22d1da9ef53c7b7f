"""The wrapper's sign-off: the runs that are played on it, and the verdict."""
