"""A core against vector sets, under cocotb or the plain testbench."""
