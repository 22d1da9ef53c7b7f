"""Long delays, which stay where they are written. `head` counts the samples, and a ring's length
is a power of two. A signal may hold several rings, one after another."""

from fdsic_hw.base.compiling.jit import inline


@inline
def slot(ring: int, length: int, sample: int) -> int:
    """Where the ring of that number holds a sample, given as `head` less its age."""
    return ring * length + (sample & (length - 1))
