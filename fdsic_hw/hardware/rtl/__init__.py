"""The reference RTL as a library, and the top level that a spec makes of it."""
