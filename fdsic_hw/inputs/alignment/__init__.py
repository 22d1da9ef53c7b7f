"""How a capture's rx lies against its tx: the delay, the scale and the offset."""
