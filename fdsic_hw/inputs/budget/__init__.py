"""What a recording allows: the ceiling, the ladder up to it, the paths and the noise floor."""
