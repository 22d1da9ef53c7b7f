"""Fixed-point formats, exact arithmetic, and the units: cmul3, sqrt, div and ftrl."""
