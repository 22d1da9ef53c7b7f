"""The machine that loads a datapath, compiles it, and runs it on codes or on values."""
