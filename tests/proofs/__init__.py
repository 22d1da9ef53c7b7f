"""Formal proofs about the reference RTL: `make prove`."""
