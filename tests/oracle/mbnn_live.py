import math
from fractions import Fraction

from oracle.registers import Pair, total


def step(r):
    windows, lag = r.spec.shape.windows, r.spec.layout.lag
    stops = [window.stop for window in windows]
    for k, length in enumerate([*stops, 1]):
        push(r, "direction", r["pending", k * lag + lag - 1], sum(stops[:k]), length)

    nudge = 0
    if r.adapting:
        learning = r.codes["mantissa"][-1] != [0, 0]
        if learning:
            taps = [sum(stops[:k]) + m for k, window in enumerate(windows) for m in window]
            update(r, [r["direction", place] for place in taps], steer(r))
        guard(r, learning)
        if learning:
            nudge = vote(r)
    push(r, "nudge", r.constant(nudge))

    lengths = [max(stop, 3) for stop in stops]
    heads = [sum(lengths[:k]) for k in range(len(windows))]
    make_basis(r, heads, lengths)
    filter_and_subtract(r, windows, heads)
    for k, head in enumerate(heads):
        push(r, "pending", limited(r, whitened(r, "basis", head), 1 if k else 2), k * lag, lag)
    push(r, "pending", limited(r, whitened(r, "sensitivity"), 2), len(heads) * lag, lag)
    queue_error(r)


def push(r, name, value, first=0, length=None):
    r.shift_in(name, first, length or len(r.codes[name]))
    r[name, first] = value


def exact(r, key):
    return r.numbers.exact(r[key])


def parts(r, pair):
    return r.numbers.exact(pair.re), r.numbers.exact(pair.im)


def octave(size, lowest=-13):
    return max([lowest, *(k for k in range(lowest, 3) if size >= Fraction(2) ** k)])


def octave_of(r, pair):
    return octave(max(map(abs, parts(r, pair))))


def steer(r):
    """Returns the octave of the error, less the slowing."""
    level, trust, nudge = exact(r, "level"), exact(r, "trust"), exact(r, ("nudge", -1))
    of_error = int(exact(r, ("exponent", -1))) - 13
    if nudge:
        r["trust"] = r.constant(min(max(level + trust + nudge, -2), 12) - level)
    r["level"] = r.constant(octave(exact(r, "loud"), -14))
    r["loud"] = r["loud"] * r.constant(Fraction(511, 512)) + r.constant(2.0 ** (of_error - 9))
    return of_error - max(math.floor(level + trust), 0)


def update(r, directions, size):
    mantissa = r["mantissa", -1]
    keys = [*(("weight", i) for i in range(len(directions) + 1)), "image"]
    turned = [
        *(mantissa * d.conj for d in directions),
        mantissa,
        mantissa * r["direction", -1].conj,
    ]
    for i, (key, change) in enumerate(zip(keys, turned, strict=True)):
        power = size + int(exact(r, ("gain", i))) - 8
        if power >= -21:
            r[key] = r[key] + change * r.constant(2.0 ** min(power, -6))


def guard(r, learning):
    harm, zero = exact(r, "harm"), r.constant(0)
    if harm >= 64:
        r["harm"] = r.constant(0 if harm == 127 else harm + 1)
        for key in [*(("weight", i) for i in range(len(r.codes["weight"]))), "image"]:
            r[key] = Pair(zero, zero)
    elif learning:
        r["harm"] = r.constant(harm + 1 if exact(r, ("worse", -1)) else max(harm - 1, 0))


def vote(r):
    last = exact(r, "turn") == 511
    r["turn"] = r.constant(0 if last else exact(r, "turn") + 1)
    if not last:
        return 0
    voters, turned = len(r.codes["mark"]), 0
    for i in range(voters):
        for part in range(2):
            before, went = exact(r, ("mark", i, part)), exact(r, ("heading", i, part))
            r["mark", i, part] = r["weight", i, part]
            fell = int(exact(r, ("mark", i, part)) < before)
            r["heading", i, part] = r.constant(fell)
            turned += fell != went
    return Fraction(1, 32) + Fraction(
        2 * (turned - voters), max(2 ** (voters - 1).bit_length(), 16)
    )


def make_basis(r, heads, lengths):
    x, unit = r["tx"], Fraction(1, 2**r.spec.order_shift)
    r["mixed"] = x + r["mixer", -1] * x.conj
    push(r, "mixer", r["image"])
    z = r["mixed"]
    r["envelope"] = (z.re * z.re + z.im * z.im) * r.constant(2 ** int(exact(r, "boost")) * unit)
    for k, (head, length) in enumerate(zip(heads, lengths, strict=True)):
        term = z
        if k > 0:
            term = r["basis", heads[k - 1]] * (r["envelope"] - r.constant(2 * k * unit))
        if k > 1:
            term = term - r["basis", heads[k - 2]] * r.constant(k * (k - 1) * unit**2)
        push(r, "basis", term, head, length)


def filter_and_subtract(r, windows, heads):
    for i in range(len(r.codes["weight"])):
        r["coefficient", i] = r["weight", i]
    first, last, apart = windows[-1][0], windows[-1][-1], r.spec.layout.spacing
    near = [(i, m) for i, m in enumerate(windows[0]) if first - apart < m < last + apart]
    push(r, "sensitivity", total(r["coefficient", i] * r["basis", m].conj for i, m in near))
    bases = [
        r["basis", head + m] for head, window in zip(heads, windows, strict=True) for m in window
    ]
    paths = total(r["coefficient", i] * basis for i, basis in enumerate(bases))
    r["estimate"] = paths + r["coefficient", -1]
    r["residual"] = r["rx"] - r["dc"] - r["estimate"]
    push(r, "error", r["residual"])


def whitened(r, name, head=0):
    return (
        r[name, head]
        - r[name, head + 1] * r["whitening", 0]
        + r[name, head + 2] * r["whitening", 1]
    )


def limited(r, pair, limit):
    return Pair(*(r.constant(min(max(part, -limit), limit)) for part in parts(r, pair)))


def queue_error(r):
    saturated = any(
        code in (r.spec.formats[name].low, r.spec.formats[name].high)
        for name in ("tx", "rx")
        for code in r.codes[name][0]
    )
    r["hold"] = r.constant(r.spec.taps + 2 if saturated else max(exact(r, "hold") - 1, 0))
    frozen = exact(r, "hold") > 0 or max(map(abs, parts(r, r["tx"]))) < Fraction(1, 32)

    error = whitened(r, "error")
    shared = octave_of(r, error)
    half = Fraction(2) ** (shared - 1)
    digits = [0 if frozen else (part >= half) - (part <= -half) for part in parts(r, error)]
    push(r, "mantissa", Pair(*map(r.constant, digits)))
    push(r, "exponent", r.constant(shared + 13))
    push(r, "worse", r.constant(int(octave_of(r, r["residual"]) > octave_of(r, r["rx"]))))
