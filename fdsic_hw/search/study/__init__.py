"""The paper's experiment, and operation counts."""
