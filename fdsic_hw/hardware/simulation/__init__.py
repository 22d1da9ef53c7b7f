"""The reference RTL, and its simulation under cocotb."""
