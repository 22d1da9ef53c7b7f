"""The simulated radio: OFDM through a drifting transceiver."""
