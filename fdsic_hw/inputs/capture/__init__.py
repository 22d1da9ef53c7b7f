"""A measured capture: read, aligned, corrected and diagnosed."""
