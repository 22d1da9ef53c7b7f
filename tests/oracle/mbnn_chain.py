import math
from fractions import Fraction

from oracle.mbnn_live import exact, limited, octave, octave_of, parts, push
from oracle.registers import Pair, total

LEARNT = ("weight", "image", "curve", "offset", "distortion")


def step(r):
    shape, n = r.spec.shape, int(exact(r, "head"))
    heeded = heed(r)
    transmit(r, shape)
    receive(r, reflect(r, shape, n))
    r["residual"] = r["rx"] - r["dc"] - r["estimate"]

    errors = {
        "tap": rounded(r, whitened(r, "error", r["residual"]), heeded),
        "rx": rounded(r, r["residual"], heeded),
    }
    errors["tx"] = rounded(r, backwards(r, shape, errors["rx"]), True)
    sizes = {name: size(r, name, of_error) for name, (_, of_error) in errors.items()}

    move_taps(r, shape, "direction", lambda gap: ring(r, "pending", n - shape.lag - gap))
    if r.adapting:
        if heeded:
            steer(r, [errors["tap"][1], errors["rx"][1]])
        guard(r)
        update(r, shape, n)

    for name, (digits, _) in errors.items():
        r[at(r, f"{name}_digits", n)], r[at(r, f"{name}_size", n)] = digits, r.constant(sizes[name])
    queue_directions(r, shape, n)
    r["head"] = r.constant((n + 1) % 2 ** r.spec.format_of("head").width)


def count(r, name):
    return len(r.codes[name])


def at(r, name, n, row=0, rows=1):
    length = count(r, name) // rows
    return name, row * length + n % length


def ring(r, *place):
    return r[at(r, *place)]


def power(r, octaves):
    return r.constant(Fraction(2) ** int(octaves))


def heed(r):
    rx = r.spec.formats["rx"]
    saturated = bool({rx.low, rx.high} & set(r.codes["rx"][0]))
    r["hold"] = r.constant(5 if saturated else max(exact(r, "hold") - 1, 0))
    heeded = exact(r, "hold") == 0 and max(map(abs, parts(r, r["tx"]))) >= Fraction(1, 32)
    r["heeded"] = r.constant(int(heeded))
    return heeded


def transmit(r, shape):
    push(r, "fed", r["tx"])
    for j in range(shape.image_taps):
        r["mixer", j] = r["image", j]
    image = total(r["mixer", j] * r["fed", j].conj for j in range(shape.image_taps))
    r["mixed"] = r["fed", shape.lead] + r["leak"] + image
    z = r["mixed"]
    if not shape.curves:
        r["amplified"] = z
        return
    r["envelope"] = min(z.re * z.re + z.im * z.im, r["crest"], key=r.numbers.exact)
    polynomials = [r.constant(1)]
    for k in range(shape.curves):
        above = (r["envelope"] - r["centre", k]) * polynomials[-1]
        if k:
            above = above - r["coupling", k - 1] * polynomials[-2]
        r["basis", k] = above * power(r, exact(r, ("scale", k)) - 3)
        polynomials.append(r["basis", k])
        r["bend", k] = r["curve", k]
    mean = Pair(r.constant(1) - r["backoff"], r.constant(0))
    r["amplifier"] = mean + total(r["bend", k] * r["basis", k] for k in range(shape.curves))
    r["amplified"] = z * r["amplifier"]


def move_taps(r, shape, name, entering):
    first = 0
    for cluster in shape.clusters:
        push(r, name, entering(cluster.start - shape.lead), first, len(cluster))
        first += len(cluster)


def reflect(r, shape, n):
    move_taps(r, shape, "sent", lambda gap: ring(r, "past", n - gap) if gap else r["amplified"])
    if shape.distant:
        r[at(r, "past", n)] = r["amplified"]
    taps = range(count(r, "weight"))
    for i in taps:
        r["coefficient", i] = r["weight", i]
    return total(r["coefficient", i] * r["sent", i] for i in taps) * power(r, exact(r, "headroom"))


def receive(r, echo):
    estimate = echo + r["offset"]
    if count(r, "distortion"):
        r["heard"] = echo
        v = r["heard"]
        r["excess"] = v.re * v.re + v.im * v.im - r["middle"]
        r["term", 0], r["term", 1] = v * r["excess"], v.conj
        r["flaw", 0], r["flaw", 1] = r["distortion", 0], r["distortion", 1]
        estimate = estimate + (r["flaw", 0] * r["term", 0] + r["flaw", 1] * r["term", 1])
    r["estimate"] = estimate


def whitened(r, name, newest):
    def tail(line, first):
        return r[line, 1] * r["whitening", first + 1] - r[line, 0] * r["whitening", first]

    half, rest = newest + tail(name, 0), tail(f"{name}_half", 2)
    push(r, name, newest)
    push(r, f"{name}_half", half)
    return (r[f"{name}_half"] + rest) * power(r, exact(r, "boost"))


def rounded(r, error, heeded):
    """Its digits, and its octave."""
    shared = octave_of(r, error)
    half = Fraction(2) ** (shared - 1)
    digits = [(part >= half) - (part <= -half) if heeded else 0 for part in parts(r, error)]
    return Pair(*map(r.constant, digits)), shared


def backwards(r, shape, residual):
    push(r, "trail", residual[0])
    push(r, "trail_exponent", r.constant(residual[1] + 13))
    sensed = range(*shape.sensed)
    for i, tap in enumerate(sensed):
        r["backward", i] = r["weight", tap]
    return total(
        r["trail", age] * power(r, exact(r, ("trail_exponent", age)) - 13) * r["backward", i].conj
        for age, i in enumerate(reversed(range(len(sensed))))
    )


def size(r, name, of_error):
    if exact(r, "harm") >= 64:
        return -16
    group = int(name != "tap")
    level = exact(r, ("level", group)) - 13
    pace = math.floor(max(exact(r, ("pace", each)) for each in range(group + 1)))
    slowed = of_error - max(level - pace, 0)
    return max(13 + (min(slowed, level + 3) if group else slowed), -8)


def steer(r, octaves):
    last = exact(r, "turn") == 511
    r["turn"] = r.constant(0 if last else exact(r, "turn") + 1)
    if last:
        vote(r)
    for group, of_error in enumerate(octaves):
        r["level", group] = r.constant(13 + octave(exact(r, ("loud", group))))
        r["loud", group] = r["loud", group] * r.constant(Fraction(511, 512)) + power(
            r, of_error - 9
        )


def weights(r):
    return [(name, i) for name in LEARNT for i in range(count(r, name))]


def vote(r):
    turned = []
    for i, key in enumerate(weights(r)):
        for part in range(2):
            before, went = exact(r, ("mark", i, part)), exact(r, ("heading", i, part))
            r["mark", i, part] = r[*key, part]
            fell = int(exact(r, ("mark", i, part)) < before)
            r["heading", i, part] = r.constant(fell)
            turned.append(fell != went)
    taps = 2 * count(r, "weight")
    for group, (own, bias, most) in enumerate(((turned[:taps], 4, 256), (turned[taps:], 8, 128))):
        voters = len(own) // 2
        nudge = Fraction(bias + (sum(own) - voters) * (most // max(voters, 12)), 128)
        pace = min(exact(r, ("pace", group)) - nudge, exact(r, ("level", group)) - 11)
        r["pace", group] = r.constant(max(pace, exact(r, ("floor", group)) - 24))


def guard(r):
    harm = exact(r, "harm")
    wild = all(max(map(abs, parts(r, r[name]))) >= 2 for name in ("estimate", "residual"))
    r["harm"] = r.constant((harm + 1) % 128 if wild or harm >= 64 else max(harm - 1, 0))


def update(r, shape, n):
    zero, sent = r.constant(0), n - shape.tx_reach
    lags = {"tap": shape.lag, "tx": shape.tx_lag, "rx": shape.lag}
    for place, (name, i) in enumerate(weights(r)):
        error = {"weight": "tap", "image": "tx", "curve": "tx"}.get(name, "rx")
        digits = ring(r, f"{error}_digits", n - lags[error])
        places = r.numbers.exact(ring(r, f"{error}_size", n - lags[error]))
        if places == -16:
            r[name, i] = Pair(zero, zero)
            continue
        if name == "weight":
            digits = digits * r["direction", i].conj
        elif name == "image":
            digits = digits * ring(r, "fed_pending", sent - i).conj
        elif name == "curve":
            digits, of_x = rounded(r, digits * ring(r, "fed_pending", sent - shape.lead), True)
            digits, places = digits * ring(r, "basis_pending", sent, i, shape.curves), places + of_x
        elif name == "distortion":
            digits = digits * ring(r, "term_pending", n - shape.lag, i, 2).conj
        places += exact(r, ("gain", place))
        if places >= 0:
            r[name, i] = r[name, i] + digits * power(r, min(places, 15) - 21)


def queue_directions(r, shape, n):
    half = r.constant(0.5)
    r[at(r, "pending", n)] = limited(r, whitened(r, "recent", r["amplified"]), 2)
    r[at(r, "fed_pending", n)] = limited(r, r["tx"].conj * half, 2)
    for k in range(shape.curves):
        held = min(max(exact(r, ("basis", k)) / 2, -2), 2)
        r[at(r, "basis_pending", n, k, shape.curves)] = r.constant(held)
    for i in range(count(r, "term")):
        r[at(r, "term_pending", n, i, 2)] = limited(r, r["term", i] * half, 2)
