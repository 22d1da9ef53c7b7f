"""The search of `explore`: range analysis, sweeps, and the cheapest word lengths."""
