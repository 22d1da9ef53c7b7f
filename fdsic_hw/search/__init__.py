"""The searches: for word lengths, for a structure, and the paper's experiment."""
