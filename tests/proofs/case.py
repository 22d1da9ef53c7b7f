"""One proof: a harness of properties/, its parameters, and what must come of it."""

from collections.abc import Mapping
from typing import NamedTuple

from fdsic_hw.fixed.format import Format, Overflow, Rounding

Parameters = Mapping[str, Format | int]

_STREAM = ["quiet_in_reset", "one_start_each", "one_output_each", "held", "own_data"]
_CLAIMS = {
    "requantize": ["right_code"] * 32,
    "cmul3": ["right_real", "right_imaginary"],
    "sqrt": ["handshake", "right_root", "right_tag"],
    "div": ["handshake", "right_quotient", "by_zero", "saturates", "right_tag"],
    "shell": [*_STREAM, "one_at_a_time"],
    "stream_shell": [*_STREAM, "in_flight"],
}
BLOCKS = list(_CLAIMS)


class Case(NamedTuple):
    block: str  # fdsic_`block`, in the harness prove_`block`
    parameters: Parameters

    def __str__(self) -> str:
        return " ".join([self.block, *(f"{k}={_text(v)}" for k, v in self.parameters.items())])

    @property
    def claims(self) -> list[str]:
        """Those that must come out of Yosys, each as often as it stands here."""
        return _CLAIMS[self.block] + (["idle_clock"] if self.parameters.get("FOLDED") else [])

    @property
    def depth(self) -> int:
        """Clocks from power-up in which goals and counterexamples are sought. No proof's bound."""
        match self.block, self.parameters:
            case "sqrt", {"RADICAND": Format() as x, "ROOT": Format() as root}:
                return max((x.width - x.frac + 1) // 2 + root.frac + 1, 1) + 6
            case "div", {
                "DIVIDEND": Format() as a,
                "DIVISOR": Format() as b,
                "QUOTIENT": Format() as q,
            }:
                digits = a.width + max(q.frac + 1 - a.frac + b.frac, 0)
                return (digits if q.overflow is Overflow.WRAP else min(digits, q.width + 1)) + 6
            case "shell", {"CLEAR_COUNT": int(clearing)}:
                return clearing + 10
            case "stream_shell", {"CLEAR_COUNT": int(clearing), "FOLDED": int(folded)}:
                return clearing + 17 * (1 + folded) + 5  # one sample more than the queue holds
        return 1


def _text(value: Format | int) -> str:
    if isinstance(value, int):
        return str(value)
    modes = [value.rounding, value.overflow]
    unusual = [m.label for m in modes if m is not Rounding.HALF_EVEN and m is not Overflow.SATURATE]
    return ",".join([str(value).removeprefix("fxp-"), *unusual])
