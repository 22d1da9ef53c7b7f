"""What every wing stands on: errors, files, processes, compiling and workers. No radio here."""
