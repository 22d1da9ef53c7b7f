"""The wrapper, `NAME_radio`: its address map, its model, and its files in an export."""
