"""The machine that compiles a datapath, and runs it on codes or on values."""
