"""The units. Their formats start as those of the canceller signals that they stand for."""

from collections.abc import Callable

from fdsic_hw.spec.block import (
    COMPLEX,
    REAL,
    SIGNED,
    UNSIGNED,
    Bits,
    Block,
    Kind,
    Role,
    Shape,
    SignalInfo,
)

_FROM_CANCELLER = Bits(0, 0)


def _port(role: Role) -> Callable[..., SignalInfo]:
    def port(name: str, kind: Kind, meaning: str, like: str | None = None) -> SignalInfo:
        return SignalInfo(name, role, kind, 1, like or _FROM_CANCELLER, meaning)

    return port


_input, _output = _port(Role.INPUT), _port(Role.OUTPUT)


def _cmul3(shape: Shape) -> tuple[SignalInfo, ...]:
    return (
        _input("a", COMPLEX, "first factor"),
        _input("b", COMPLEX, "second factor"),
        _output("p", COMPLEX, "a b"),
    )


def _sqrt(shape: Shape) -> tuple[SignalInfo, ...]:
    return _input("radicand", UNSIGNED, "operand"), _output("root", UNSIGNED, "sqrt(radicand)")


def _div(shape: Shape) -> tuple[SignalInfo, ...]:
    return (
        _input("dividend", REAL, "numerator"),
        _input("divisor", REAL, "denominator"),
        _output("quotient", REAL, "dividend / divisor"),
    )


def _ftrl(shape: Shape) -> tuple[SignalInfo, ...]:
    state = (
        ("accumulator", UNSIGNED, "n"),
        ("root", UNSIGNED, "sqrt(n)"),
        ("linear", SIGNED, "alpha s"),
        ("weight", SIGNED, "w"),
    )
    return (
        _input("gradient", SIGNED, "g"),
        _input("rate", UNSIGNED, "alpha"),
        _input("threshold", UNSIGNED, "alpha l1", like="linear"),
        _input("offset", UNSIGNED, "learning.beta + 2 alpha l2", like="root"),
        *(_input(name, kind, symbol) for name, kind, symbol in state),
        *(_output(f"next_{name}", kind, f"new {symbol}", name) for name, kind, symbol in state),
    )


BLOCKS = (
    Block("cmul3", _cmul3, rtl_suffix="_reg"),  # fdsic_cmul3 itself has no clock
    Block("sqrt", _sqrt),
    Block("div", _div),
    Block("ftrl", _ftrl),
)
