"""A radio's conditions, applied to the synthetic input or to a capture."""
