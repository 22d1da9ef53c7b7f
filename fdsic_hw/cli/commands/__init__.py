"""One command to a module: a function of the module's name, which returns an `Outcome`."""
