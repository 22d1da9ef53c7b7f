"""The datapaths again, from the equations in docs/reference/blocks, with no arithmetic in common.

Each file runs on fxpmath's numbers, and on Python's fractions for words too wide for fxpmath.
"""
