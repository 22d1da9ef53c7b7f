from oracle.registers import total


def regressors(r, length=None):
    """Move the delay lines on. Returns (k, u) for each weight."""
    taps, x, scale = length or r.spec.taps, r["tx"], r.constant(2.0**-r.spec.order_shift)
    terms = [(k, j) for k in range((r.spec.order + 1) // 2) for j in range(k + 1)]
    head = {term: number * taps for number, term in enumerate(terms)}
    r["envelope"] = (x * x.conj).re * scale
    r["square"] = x * x * scale
    for (k, j), place in head.items():
        r.shift_in("basis", place, taps)
        if k == 0:
            r["basis", place] = x
        elif j < k:
            r["basis", place] = r["basis", head[k - 1, j]] * r["envelope"]
        else:
            r["basis", place] = r["basis", head[k - 1, k - 1]] * r["square"]
    direct = [(k, r["basis", head[k, j] + m]) for k, j in terms for m in range(taps)]
    return direct + [(k, u.conj) for k, u in direct]


def step(r):
    rows = regressors(r)
    r["estimate"] = total(r["weight", i] * u for i, (_, u) in enumerate(rows))
    r["residual"] = r["rx"] - r["dc"] - r["estimate"]
    if r.adapting:
        for k in range((r.spec.order + 1) // 2):
            r["correction", k] = r["residual"] * r["step", k]
        for i, (k, u) in enumerate(rows):
            r["weight", i] = r["weight", i] + r["correction", k] * u.conj
