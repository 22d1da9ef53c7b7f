"""What each core is built from, as its RTL has it.

`parts` lists it for the cost that knows no device; state and the shell are added for all.
`circuit` builds all of it, for the area on an FPGA. `speed` gives its clock there, as it
was routed, and its clocks a sample.
"""
