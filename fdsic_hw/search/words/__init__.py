"""Word lengths: range analysis, sweeps, a hardware cost, and the search."""
