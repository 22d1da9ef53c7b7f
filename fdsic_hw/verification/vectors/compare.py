"""Compare words from a simulator with a vector set's, and say what differs."""

from dataclasses import dataclass, field

from fdsic_hw.fixed.format import Format
from fdsic_hw.verification.vectors.hexfile import digits

_MISMATCHES_KEPT = 10


@dataclass
class Comparison:
    """Counts samples and mismatches. It passes only when it has seen every sample."""

    expected: int
    compared: int = 0
    mismatches: int = 0
    messages: list[str] = field(default_factory=list)

    @property
    def passed(self) -> bool:
        return self.mismatches == 0 and self.compared == self.expected > 0

    def check(self, where: str, signal: str, fmt: Format, code: int, bits: str) -> None:
        """`bits` is the simulator's word, most significant first. Any bits above the format's
        width must extend it. An X or a Z is a mismatch."""
        if bits != f"{code & ((1 << len(bits)) - 1):0{len(bits)}b}" or len(bits) < fmt.width:
            self.fault(f"{where}, {signal}: expected {show(code, fmt)}, got {_read(bits, fmt)}")

    def fault(self, message: str) -> None:
        self.mismatches += 1
        if len(self.messages) < _MISMATCHES_KEPT:
            self.messages.append(message)


def show(code: int, fmt: Format) -> str:
    if not fmt.low <= code <= fmt.high:
        return f"{code} (outside {fmt})"
    word = code & ((1 << fmt.width) - 1)
    return f"0x{word:0{digits(fmt)}x} ({code}, or {code * 2.0**-fmt.frac:.9g})"


def _read(bits: str, fmt: Format) -> str:
    if not bits or bits.strip("01"):
        return f"0b{bits} (X or Z)"
    code = int(bits, 2) - (fmt.signed and bits[0] == "1") * (1 << len(bits))
    if not fmt.low <= code <= fmt.high:
        return f"0x{int(bits, 2):x} ({code}, outside {fmt})"
    return show(code, fmt)
