"""Bit-accurate cancellers, a file each, and the machine that runs them."""
