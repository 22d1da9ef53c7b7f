from oracle.registers import total
from oracle.units import ftrl_update


def step(r):
    taps, orders = r.spec.taps, (r.spec.order + 1) // 2
    terms = taps * orders
    scale, minus_two = r.constant(2.0**-r.spec.order_shift), r.constant(-2)

    r.shift_in("history", 0, taps)
    r["history", 0] = r["tx"]
    xs = [r["history", m] for m in range(taps)]
    for m, x in enumerate(xs):
        r["mixed", m] = r["weight", terms] * x + r["weight", terms + 1] * x.conj
        r["envelope", m] = (r["mixed", m] * r["mixed", m].conj).re * scale
    for i in range(terms):
        r["basis", i] = (
            r["basis", i - taps] * r["envelope", i % taps] if i >= taps else r["mixed", i]
        )
    r["estimate"] = total(r["weight", i] * r["basis", i] for i in range(terms))
    r["residual"] = r["rx"] - r["dc"] - r["estimate"]
    if not r.adapting:
        return

    e = r["residual"]
    for i in reversed(range(terms)):
        error = e * r["weight", i].conj
        if i + taps < terms:
            error = error + r["basis_error", i + taps] * r["envelope", i % taps]
        r["basis_error", i] = error
        r["gradient", i] = e * r["basis", i].conj * minus_two
    for m in range(taps):
        above = range(m + taps, terms, taps)
        dots = [(r["basis_error", i] * r["basis", i - taps].conj).re for i in above]
        r["envelope_error", m] = total(dots or [r.constant(0)])
        through = r["mixed", m] * r["envelope_error", m] * scale * minus_two
        r["mixed_error", m] = r["basis_error", m] - through
    r["gradient", terms] = total(r["mixed_error", m] * x.conj for m, x in enumerate(xs)) * minus_two
    r["gradient", terms + 1] = total(r["mixed_error", m] * x for m, x in enumerate(xs)) * minus_two

    for i in range(terms + 2):
        for part in (0, 1):
            ftrl_update(r, at=(i, part), group=i // taps if i < terms else 0)
