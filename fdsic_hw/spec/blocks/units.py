"""The units. Their formats start as those of the canceller signals that they stand for."""

from fdsic_hw.spec.block import COMPLEX, REAL, SIGNED, UNSIGNED, Bits, Block, Kind, Role, SignalInfo

_FROM_CANCELLER = Bits(0, 0)


def _input(name: str, kind: Kind, meaning: str, like: str | None = None) -> SignalInfo:
    return SignalInfo(name, Role.INPUT, kind, 1, like or _FROM_CANCELLER, meaning)


def _output(name: str, kind: Kind, meaning: str, like: str | None = None) -> SignalInfo:
    return SignalInfo(name, Role.OUTPUT, kind, 1, like or _FROM_CANCELLER, meaning)


_CMUL3 = (
    _input("a", COMPLEX, "first factor"),
    _input("b", COMPLEX, "second factor"),
    _output("p", COMPLEX, "a b"),
)
_SQRT = _input("radicand", UNSIGNED, "operand"), _output("root", UNSIGNED, "sqrt(radicand)")
_DIV = (
    _input("dividend", REAL, "numerator"),
    _input("divisor", REAL, "denominator"),
    _output("quotient", REAL, "dividend / divisor"),
)
_FTRL_STATE = (
    _input("accumulator", UNSIGNED, "n"),
    _input("root", UNSIGNED, "sqrt(n)"),
    _input("linear", SIGNED, "alpha s"),
    _input("weight", SIGNED, "w"),
)
FTRL_INPUTS = (
    _input("gradient", SIGNED, "g"),
    _input("rate", UNSIGNED, "alpha"),
    _input("threshold", UNSIGNED, "alpha l1", like="linear"),
    _input("offset", UNSIGNED, "learning.beta + 2 alpha l2", like="root"),
    *_FTRL_STATE,
)
_FTRL_OUTPUTS = tuple(
    _output(f"next_{old.name}", old.kind, f"new {old.meaning}", old.name) for old in _FTRL_STATE
)

BLOCKS = (
    Block("cmul3", lambda shape: _CMUL3, rtl_suffix="_reg"),  # fdsic_cmul3 itself has no clock
    Block("sqrt", lambda shape: _SQRT),
    Block("div", lambda shape: _DIV),
    Block("ftrl", lambda shape: FTRL_INPUTS + _FTRL_OUTPUTS),
)
