"""What follows from the declarations in fdsic_hw/spec/blocks, and is kept in the repository."""
