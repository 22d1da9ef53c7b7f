"""What the name of a variable or a column says: I or Q, tx or rx."""

import re

_UNIT = re.compile(r"\s*[(\[][^)\]]*[)\]]$|(?<=[a-z])[ _/](?:db[mv]?|deg|rad)$", re.IGNORECASE)
_CARTESIAN = "i|re|real|in[ _-]?phase", "q|im|imag|imaginary|quadrature"
_POLAR = "mag|magnitude|abs|amp|amplitude", "phase|angle|phi|arg"
_PART_NAMES = (
    r"{part}\s*\((?P<stem>.+)\)",
    r"(?P<stem>.*?)[\s_.-]*{part}(?:[ _]?part)?",
    r"{part}[\s_.-]*(?P<stem>.+)",
)
_WORD = re.compile(r"[A-Z]?[a-z]+|[A-Z]+(?![a-z])")
_COLUMN = re.compile(r"\.\d+$")
_LONGEST = 1000  # letters of a name that are searched for a mark
NOISE = "noise"
_NOISE_WORDS = {NOISE, "samples", "rx", "only", "recording", "capture", "iq", "data", "floor"}
_WORDS = {
    "tx": {"tx", "x", "transmit", "transmitted", "input", "in"},
    "rx": {"rx", "y", "receive", "received", "output", "out", "residual"},
}


def part_pairs(names: list[str]) -> dict[str, tuple[str, str]]:
    """The names that are the I and the Q of one signal, by that signal's name."""
    return _pairs(names, *_CARTESIAN)


def polar_pairs(names: list[str]) -> dict[str, tuple[str, str]]:
    """Likewise, a magnitude and a phase."""
    return _pairs(names, *_POLAR)


def inner_pairs(names: list[str]) -> dict[str, tuple[str, str]]:
    """I and Q whose mark is a word inside their names, as in Sig_I_Tx, txQData or rx_i0."""
    found: dict[tuple[str, str], tuple[list[str], list[str]]] = {}
    for name in names:
        for word in _WORD.finditer(name[:_LONGEST]):
            around = name[: word.start()], name[word.end() :]
            for place, marks in enumerate(_CARTESIAN):
                if re.fullmatch(marks, word[0], re.IGNORECASE):
                    found.setdefault(around, ([], []))[place].append(name)
    return {
        f"{head.rstrip(' _.-')}_{tail.lstrip(' _.-')}".strip("_"): (i[0], q[0])
        for (head, tail), (i, q) in found.items()
        if len(i) == len(q) == 1
    }


def _pairs(names: list[str], first: str, second: str) -> dict[str, tuple[str, str]]:
    part = rf"(?:(?P<re>{first})|(?P<im>{second}))"
    pairs: dict[str, tuple[str, str]] = {}
    left = list(names)
    for trim in (str.strip, lambda name: _UNIT.sub("", name.strip())):
        for pattern in (re.compile(p.format(part=part), re.IGNORECASE) for p in _PART_NAMES):
            found: dict[tuple[str, bool], list[str]] = {}
            for name in left:
                if match := pattern.fullmatch(trim(name)):
                    found.setdefault((match["stem"].lower(), bool(match["im"])), []).append(name)
            for (stem, imaginary), (i, *more) in found.items():
                others = found.get((stem, True), [])
                if not imaginary and not more and len(others) == 1:
                    pairs[f"{i},{others[0]}" if stem in pairs else stem] = i, others[0]
                    left = [name for name in left if name not in (i, others[0])]
    return pairs


def role_of(name: str) -> str | None:
    """ "tx", "rx" or neither. The innermost telling part decides: in `rx_test.tx`, that is `tx`."""
    for part in reversed(name.split(".")):
        # "tx" and "rx" outrank the vaguer words, as in tx_out and u_rx/data_in.
        plain = (plain_roles(scope) for scope in reversed(re.split(r"[/|]", part)))
        roles = next(filter(None, plain), None) or {r for r in _WORDS if _words(part) & _WORDS[r]}
        if roles:
            return roles.pop() if len(roles) == 1 else None
    return None


def is_noise(name: str) -> bool:
    """Whether it names rx with the transmitter off, as `noiseSamples` and `rx_noise` do."""
    words = _words(_COLUMN.sub("", name).rpartition(".")[2])
    return NOISE in words and words <= _NOISE_WORDS


def plain_roles(text: str) -> set[str]:
    """Which of "tx" and "rx" a text says in so many letters."""
    return {role for role in _WORDS if text.lower().startswith(role) or role in _words(text)}


def _words(text: str) -> set[str]:
    return {word.lower() for word in _WORD.findall(text)}
