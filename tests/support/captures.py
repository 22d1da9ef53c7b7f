"""A made-up capture with known faults."""

from fdsic_hw import Synthetic


def static_capture(samples=4000):
    """tx and rx of a transceiver that does not drift."""
    return Synthetic(transceiver={"static_samples": samples}).record(3, 5).training
