"""Synthesis with Yosys, routing with nextpnr, and the devices that they target."""
