from oracle.registers import total

LAG = 4


def finish(r):
    """The residual, which then starts its wait."""
    r["residual"] = r["rx"] - r["dc"] - r["estimate"]
    r.shift_in("error", 0, LAG)
    r["error", 0] = r["residual"]


def step(r):
    taps = range(r.spec.taps)
    r.shift_in("basis", 0, len(taps) + LAG)
    r["basis", 0] = r["tx"]
    for m in taps:
        r["coefficient", m] = r["weight", m]
    r["estimate"] = total(r["coefficient", m] * r["basis", m] for m in taps)
    if r.adapting:
        r["correction"] = r["error", LAG - 1] * r["step"]
        for m in taps:
            r["weight", m] = r["weight", m] + r["correction"] * r["basis", LAG + m].conj
    finish(r)
