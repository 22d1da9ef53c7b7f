from oracle.linear_lms_streaming import LAG, finish
from oracle.registers import total


def network(r):
    """One sample. Returns e, and each weight's regressor, of LAG samples ago."""
    taps, orders, x = r.spec.taps, (r.spec.order + 1) // 2, r["tx"]
    length, mixer = taps + LAG - 1, taps * orders
    places = [k * length + m for k in range(orders) for m in range(taps)]
    late = [r["basis", place + LAG - 1] for place in places] + [r["sensitivity", LAG - 1]]
    error = r["error", LAG - 1]

    r["mixed"] = x + r["mixer", orders + 2] * x.conj
    r["envelope"] = (r["mixed"] * r["mixed"].conj).re * r.constant(2.0**-r.spec.order_shift)
    for k in range(orders):
        r.shift_in("basis", k * length, length)
        r["basis", k * length] = r["basis", (k - 1) * length] * r["envelope"] if k else r["mixed"]
    for i in range(mixer + 1):
        r["coefficient", i] = r["weight", i]
    for name, size in (("history", taps), ("mixer", orders + 3), ("sensitivity", LAG)):
        r.shift_in(name, 0, size)
    r["history", 0] = x
    r["mixer", 0] = r["coefficient", mixer]
    r["sensitivity", 0] = total(r["coefficient", m] * r["history", m].conj for m in range(taps))
    r["estimate"] = total(r["coefficient", i] * r["basis", at] for i, at in enumerate(places))
    finish(r)
    return error, late


def step(r):
    error, late = network(r)
    if not r.adapting:
        return
    orders = [i // r.spec.taps for i in range(len(late) - 1)] + [0]
    for i, (u, k) in enumerate(zip(late, orders, strict=True)):
        r["descent", i] = error * u.conj
        for part in (0, 1):
            choices = [r.constant(0) - r["limit", k], r["gain", i] * r["descent", i, part]]
            clipped = sorted([*choices, r["limit", k]], key=r.numbers.exact)[1]
            r["weight", i, part] = r["weight", i, part] + clipped

    slots = len(r.codes["next_gain"])
    slot = r.codes["turn"][0][0] if r.codes["turn"][0][0] < slots else 0
    i = slot % len(late)
    r["turn"] = r.constant((slot + 1) % slots)
    r["gain", i] = r["next_gain", slot]
    power = (r["descent", i] * r["descent", i].conj).re
    r["accumulator", i] = r["accumulator", i] * (r.constant(1) - r["leak"]) + power
    r.set_root("root", r["accumulator", i])
    r.set_quotient(("next_gain", slot), r["rate", orders[i]], r["root"] + r["offset", orders[i]])
