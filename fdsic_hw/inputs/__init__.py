"""Inputs: OFDM through a drifting transceiver, and measured captures."""
