"""`tx` is the number of a transmitter, and `rx` that of a receiver. `r` holds the registers."""

import math
from fractions import Fraction

from oracle.mbnn_live import exact, limited, octave, octave_of, parts, push
from oracle.registers import Pair, total

LEARNT = ("weight", "image", "curve", "offset", "distortion")


def step(r):
    shape, n = r.spec.shape, int(exact(r, "head"))
    senders, hearers = map(range, shape.antennas)
    heeded = heed(r)
    for tx in senders:
        transmit(r, shape, tx)
        spread(r, shape, n, tx)

    errors = {"tap": [], "rx": [], "tx": []}
    for rx in hearers:
        receive(r, shape, rx, reflect(r, rx))
        r["residual", rx] = r["rx", rx] - r["dc", rx] - r["estimate", rx]
        errors["tap"].append(rounded(r, whitened(r, "error", rx, r["residual", rx]), heeded))
        errors["rx"].append(rounded(r, r["residual", rx], heeded))
        digits, of_error = errors["rx"][rx]
        move(r, "trail", rx, len(hearers), digits)
        move(r, "trail_exponent", rx, len(hearers), r.constant(of_error + 13))
    queued = {
        name: [slowed(r, name, rx, e) for rx, e in enumerate(errors[name])] for name in errors
    }
    for tx in senders:
        sent_back = (slowed(r, "tx", rx, rounded(r, backwards(r, rx, tx), True)) for rx in hearers)
        queued["tx"].append(max(sent_back, key=lambda error: error[1]))
        recalled = [
            ring(r, "pending", n - shape.lag - gap, tx, len(senders)) for gap in gaps(shape)
        ]
        move_taps(r, shape, "direction", tx, recalled)

    if r.adapting:
        if heeded:
            steer(r, [errors[name][rx][1] for rx in hearers for name in ("tap", "rx")])
        guard(r)
        update(r, shape, n)

    for name, each in queued.items():
        for antenna, (digits, size) in enumerate(each):
            r[at(r, f"{name}_digits", n, antenna, len(each))] = digits
            r[at(r, f"{name}_size", n, antenna, len(each))] = r.constant(size)
    queue_directions(r, shape, n)
    r["head"] = r.constant((n + 1) % 2 ** r.spec.format_of("head").width)


def count(r, name):
    return len(r.codes[name])


def own(r, name, antenna, antennas):
    """The words of one antenna."""
    length = count(r, name) // antennas
    return range(antenna * length, (antenna + 1) * length)


def move(r, name, antenna, antennas, newest):
    line = own(r, name, antenna, antennas)
    push(r, name, newest, line.start, len(line))


def at(r, name, n, row, rows):
    words = own(r, name, row, rows)
    return name, words[n % len(words)]


def ring(r, *place):
    return r[at(r, *place)]


def power(r, octaves):
    return r.constant(Fraction(2) ** int(octaves))


def largest_part(r, key):
    return max(map(abs, parts(r, r[key])))


def heed(r):
    rx = r.spec.formats["rx"]
    saturated = any({rx.low, rx.high} & set(word) for word in r.codes["rx"])
    r["hold"] = r.constant(5 if saturated else max(exact(r, "hold") - 1, 0))
    sends = max(largest_part(r, ("tx", tx)) for tx in range(count(r, "tx"))) >= Fraction(1, 32)
    heeded = exact(r, "hold") == 0 and sends
    r["heeded"] = r.constant(int(heeded))
    return heeded


def transmit(r, shape, tx):
    senders = shape.antennas.tx
    move(r, "fed", tx, senders, r["tx", tx])
    taps, couplings = own(r, "fed", tx, senders), own(r, "coupling", tx, senders)
    for j in taps:
        r["mixer", j] = r["image", j]
    image = total(r["mixer", j] * r["fed", j].conj for j in taps)
    r["mixed", tx] = r["fed", taps[shape.lead]] + r["leak", tx] + image
    z = r["mixed", tx]
    if not shape.curves:
        r["amplified", tx] = z
        return
    r["envelope", tx] = min(z.re * z.re + z.im * z.im, r["crest", tx], key=r.numbers.exact)
    polynomials, orders = [r.constant(1)], own(r, "curve", tx, senders)
    for order, k in enumerate(orders):
        above = (r["envelope", tx] - r["centre", k]) * polynomials[-1]
        if order:
            above = above - r["coupling", couplings[order - 1]] * polynomials[-2]
        r["basis", k] = above * power(r, exact(r, ("scale", k)) - 3)
        polynomials.append(r["basis", k])
        r["bend", k] = r["curve", k]
    mean = Pair(r.constant(1) - r["backoff", tx], r.constant(0))
    r["amplifier", tx] = mean + total(r["bend", k] * r["basis", k] for k in orders)
    r["amplified", tx] = z * r["amplifier", tx]


def gaps(shape):
    return [cluster.start - shape.lead for cluster in shape.clusters]


def move_taps(r, shape, name, tx, entering):
    first = tx * len(shape.delays)
    for cluster, newest in zip(shape.clusters, entering, strict=True):
        push(r, name, newest, first, len(cluster))
        first += len(cluster)


def spread(r, shape, n, tx):
    sent, senders = r["amplified", tx], shape.antennas.tx
    entering = [ring(r, "past", n - gap, tx, senders) if gap else sent for gap in gaps(shape)]
    move_taps(r, shape, "sent", tx, entering)
    if shape.distant:
        r[at(r, "past", n, tx, senders)] = sent


def reflect(r, rx):
    taps = own(r, "weight", rx, count(r, "rx"))
    for i in taps:
        r["coefficient", i] = r["weight", i]
    echo = total(r["coefficient", i] * r["sent", place] for place, i in enumerate(taps))
    return echo * power(r, exact(r, "headroom"))


def receive(r, shape, rx, echo):
    estimate = echo + r["offset", rx]
    if shape.receiver:
        cube, image = own(r, "term", rx, shape.antennas.rx)
        r["heard", rx] = echo
        v = r["heard", rx]
        r["excess", rx] = v.re * v.re + v.im * v.im - r["middle", rx]
        r["term", cube], r["term", image] = v * r["excess", rx], v.conj
        r["flaw", cube], r["flaw", image] = r["distortion", cube], r["distortion", image]
        estimate = estimate + total(r["flaw", i] * r["term", i] for i in (cube, image))
    r["estimate", rx] = estimate


def whitened(r, name, antenna, newest):
    def tail(line, first):
        new, old = r[line, 2 * antenna], r[line, 2 * antenna + 1]
        return old * r["whitening", first + 1] - new * r["whitening", first]

    half, rest = newest + tail(name, 0), tail(f"{name}_half", 2)
    push(r, name, newest, 2 * antenna, 2)
    push(r, f"{name}_half", half, 2 * antenna, 2)
    return (r[f"{name}_half", 2 * antenna] + rest) * power(r, exact(r, "boost"))


def rounded(r, error, heeded):
    """Its digits, and its octave."""
    shared = octave_of(r, error)
    half = Fraction(2) ** (shared - 1)
    digits = [(part >= half) - (part <= -half) if heeded else 0 for part in parts(r, error)]
    return Pair(*map(r.constant, digits)), shared


def backwards(r, rx, tx):
    senders, hearers = r.spec.shape.antennas
    pair = rx * senders + tx, senders * hearers
    sensed, taps = own(r, "backward", *pair), own(r, "weight", *pair)[slice(*r.spec.shape.sensed)]
    for i, tap in zip(sensed, taps, strict=True):
        r["backward", i] = r["weight", tap]
    return total(
        r["trail", age] * power(r, exact(r, ("trail_exponent", age)) - 13) * r["backward", i].conj
        for age, i in zip(own(r, "trail", rx, hearers), reversed(sensed), strict=True)
    )


def slowed(r, name, rx, error):
    """Its digits, and its size."""
    (digits, of_error), group = error, int(name != "tap")
    if exact(r, "harm") >= 64:
        return digits, -16
    level = exact(r, ("level", 2 * rx + group)) - 13
    pace = math.floor(max(exact(r, ("pace", 2 * rx + each)) for each in range(group + 1)))
    size = of_error - max(level - pace, 0)
    return digits, max(13 + (min(size, level + 3) if group else size), -8)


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
    """The name of each, its index, and the antenna whose error moves it."""
    senders, hearers = r.spec.shape.antennas
    antennas = {name: senders if name in ("image", "curve") else hearers for name in LEARNT}
    return [
        (name, i, antenna)
        for name in LEARNT
        for antenna in range(antennas[name])
        for i in own(r, name, antenna, antennas[name])
    ]


def vote(r):
    hearers = range(count(r, "rx"))
    turned = {group: [] for group in range(2 * len(hearers))}
    for place, (name, i, antenna) in enumerate(weights(r)):
        for part in range(2):
            before, went = exact(r, ("mark", place, part)), exact(r, ("heading", place, part))
            r["mark", place, part] = r[name, i, part]
            fell = int(exact(r, ("mark", place, part)) < before)
            r["heading", place, part] = r.constant(fell)
            for rx in hearers if name in ("image", "curve") else [antenna]:
                turned[2 * rx + (name != "weight")].append(fell != went)
    for group, votes in turned.items():
        voters, (bias, most) = len(votes) // 2, (8, 128) if group % 2 else (4, 256)
        nudge = Fraction(bias + (sum(votes) - voters) * (most // max(voters, 12)), 128)
        pace = min(exact(r, ("pace", group)) - nudge, exact(r, ("level", group)) - 11)
        r["pace", group] = r.constant(max(pace, exact(r, ("floor", group)) - 24))


def guard(r):
    harm = exact(r, "harm")
    wild = any(
        all(largest_part(r, (name, rx)) >= 2 for name in ("estimate", "residual"))
        for rx in range(count(r, "rx"))
    )
    r["harm"] = r.constant((harm + 1) % 128 if wild or harm >= 64 else max(harm - 1, 0))


def update(r, shape, n):
    zero, sent, (senders, hearers) = r.constant(0), n - shape.tx_reach, shape.antennas
    for place, (name, i, antenna) in enumerate(weights(r)):
        error = {"weight": "tap", "image": "tx", "curve": "tx"}.get(name, "rx")
        lag, antennas = (shape.tx_lag, senders) if error == "tx" else (shape.lag, hearers)
        digits = ring(r, f"{error}_digits", n - lag, antenna, antennas)
        places = r.numbers.exact(ring(r, f"{error}_size", n - lag, antenna, antennas))
        if places == -16:
            r[name, i] = Pair(zero, zero)
            continue
        if name == "weight":
            digits = digits * r["direction", i % count(r, "direction")].conj
        elif name == "image":
            x = ring(r, "fed_pending", sent - i % shape.image_taps, antenna, senders)
            digits = digits * x.conj
        elif name == "curve":
            x = ring(r, "fed_pending", sent - shape.lead, antenna, senders)
            digits, of_x = rounded(r, digits * x, True)
            digits = digits * ring(r, "basis_pending", sent, i, count(r, "curve"))
            places += of_x
        elif name == "distortion":
            digits = digits * ring(r, "term_pending", n - lag, i, count(r, "term")).conj
        places += exact(r, ("gain", place))
        if places >= 0:
            r[name, i] = r[name, i] + digits * power(r, min(places, 15) - 21)


def queue_directions(r, shape, n):
    half, senders = r.constant(0.5), shape.antennas.tx
    for tx in range(senders):
        sent = whitened(r, "recent", tx, r["amplified", tx])
        r[at(r, "pending", n, tx, senders)] = limited(r, sent, 2)
        r[at(r, "fed_pending", n, tx, senders)] = limited(r, r["tx", tx].conj * half, 2)
    for k in range(count(r, "basis")):
        held = min(max(exact(r, ("basis", k)) / 2, -2), 2)
        r[at(r, "basis_pending", n, k, count(r, "basis"))] = r.constant(held)
    for i in range(count(r, "term")):
        r[at(r, "term_pending", n, i, count(r, "term"))] = limited(r, r["term", i] * half, 2)
