from oracle.registers import total


def set_power(r, regressors):
    """Each weight's direction q u, and from them the power."""
    for i, u in enumerate(regressors):
        r["direction", i] = u * r.constant(2.0 ** (r.codes["shift"][i][0] - 24))
    terms = [(r["direction", i] * u.conj).re for i, u in enumerate(regressors)]
    r["power"] = total([r["delta"], *terms])


def descend(r):
    for i in range(len(r.codes["weight"])):
        r["weight", i] = r["weight", i] + r["correction"] * r["direction", i].conj


def step(r):
    taps, x = r.spec.taps, r["tx"]
    terms = taps * ((r.spec.order + 1) // 2)
    r.shift_in("history", 0, taps)
    r["history", 0] = x
    r["mixed"] = x + r["weight", terms] * x.conj
    r["envelope"] = (r["mixed"] * r["mixed"].conj).re * r.constant(2.0**-r.spec.order_shift)
    for head in range(0, terms, taps):
        r.shift_in("basis", head, taps)
        r["basis", head] = r["basis", head - taps] * r["envelope"] if head else r["mixed"]
    bases = [r["basis", i] for i in range(terms)]
    r["estimate"] = total(r["weight", i] * u for i, u in enumerate(bases))
    r["residual"] = r["rx"] - r["dc"] - r["estimate"]
    if not r.adapting:
        return

    r["sensitivity"] = total(r["weight", m] * r["history", m].conj for m in range(taps))
    set_power(r, [*bases, r["sensitivity"]])
    r.set_quotient("gain", r.constant(1), r["power"])
    r["correction"] = r["residual"] * r["gain"]
    descend(r)
