"""The cancellers in floating and in fixed point, and how they are scored."""
