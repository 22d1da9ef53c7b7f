"""Bit-accurate cancellers, a file each."""
