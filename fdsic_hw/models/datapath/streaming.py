"""What the streaming datapaths share."""

from fdsic_hw.base.compiling.jit import inline
from fdsic_hw.fixed.signal import ComplexSignal
from fdsic_hw.fixed.value import Complex


@inline
def oldest(line: ComplexSignal) -> Complex:
    return line.read(line.size - 1)


@inline
def push(line: ComplexSignal, newest: Complex) -> None:
    line.delay(0, line.size)
    line.write(0, newest)
