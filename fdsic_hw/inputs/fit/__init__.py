"""The static fit: a model's structure as data, and least squares on it."""
