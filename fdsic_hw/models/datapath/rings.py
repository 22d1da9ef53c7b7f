"""Long delays, which stay where they are written. `head` counts the samples, and a ring's length
is a power of two."""

from fdsic_hw.base.compiling.jit import inline
from fdsic_hw.fixed.signal import ComplexSignal
from fdsic_hw.fixed.value import Complex


@inline
def slot(head: int, delay: int, length: int) -> int:
    return (head - delay) & (length - 1)


@inline
def earlier(ring: ComplexSignal, head: int, delay: int) -> Complex:
    return ring.read(slot(head, delay, ring.size))


@inline
def enter(ring: ComplexSignal, head: int, newest: Complex) -> None:
    ring.write(slot(head, 0, ring.size), newest)
