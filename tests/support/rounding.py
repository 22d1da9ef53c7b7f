"""The table that defines the rounding modes, as docs/reference/arithmetic.md prints it."""

VALUES = [-2.5, -1.75, -1.5, -0.5, -0.25, 0.25, 0.5, 1.5, 1.75, 2.5]
ROUNDED = {
    "floor": [-3, -2, -2, -1, -1, 0, 0, 1, 1, 2],
    "toward-zero": [-2, -1, -1, 0, 0, 0, 0, 1, 1, 2],
    "half-up": [-2, -2, -1, 0, 0, 0, 1, 2, 2, 3],
    "half-even": [-2, -2, -2, 0, 0, 0, 0, 2, 2, 2],
}
