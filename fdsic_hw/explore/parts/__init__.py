"""What each core is built from, as its RTL has it. State and the shell are added for all."""
