from oracle.mbnn_stream import network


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
