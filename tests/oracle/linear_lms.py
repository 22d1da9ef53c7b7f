from oracle.registers import total


def step(r):
    taps = range(r.spec.taps)
    r.shift_in("basis", 0, len(taps))
    r["basis", 0] = r["tx"]
    r["estimate"] = total(r["weight", m] * r["basis", m] for m in taps)
    r["residual"] = r["rx"] - r["dc"] - r["estimate"]
    if r.adapting:
        r["correction"] = r["residual"] * r["step"]
        for m in taps:
            r["weight", m] = r["weight", m] + r["correction"] * r["basis", m].conj
