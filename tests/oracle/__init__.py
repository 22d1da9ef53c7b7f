"""The datapaths again, from the equations in docs/blocks, sharing no arithmetic with them.

Each file runs on fxpmath's numbers, and on Python's fractions for words too wide for fxpmath.
"""
