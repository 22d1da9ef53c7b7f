"""Evidence that the benches catch faults: `make mutants`."""
