"""What is wrong with a recording, and what other sizes of model would make of it."""
