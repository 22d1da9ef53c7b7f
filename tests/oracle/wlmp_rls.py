from oracle.registers import Pair, total
from oracle.wlmp_lms import regressors


def step(r):
    orders, u = zip(*regressors(r), strict=True)
    rows = range(len(u))
    r["estimate"] = total(r["weight", i] * u[i] for i in rows)
    r["residual"] = r["rx"] - r["dc"] - r["estimate"]
    if not r.adapting:
        return

    upper = [(i, j) for i in rows for j in rows if j >= i]
    matrix = {place: r["matrix", n] for n, place in enumerate(upper)}
    matrix |= {(j, i): matrix[i, j].conj for i, j in upper if j > i}
    exact, zero, one = r.numbers.exact, r.constant(0), r.constant(1)
    paused = any(exact(matrix[i, i].re) > exact(r["ceiling", orders[i]]) for i in rows)

    conjugates = [value.conj for value in u]
    for i in rows:
        r["projection", i] = total(matrix[i, j] * conjugates[j] for j in rows)
    projection = [r["projection", i] for i in rows]
    r["power"] = total((u[i] * projection[i]).re for i in rows)
    r.set_quotient("reciprocal", one, one + r["power"])
    for i in rows:
        r["gain", i] = projection[i] * r["reciprocal"]
        r["weight", i] = r["weight", i] + r["gain", i] * r["residual"]

    factor = one if paused else one + r["growth"]
    for n, (i, j) in enumerate(upper):
        reduced = matrix[i, j] - r["gain", i] * projection[j].conj
        r["reduced", n] = Pair(reduced.re, zero) if i == j else reduced
        r["matrix", n] = r["reduced", n] * factor + Pair(r["loading"] if i == j else zero, zero)
