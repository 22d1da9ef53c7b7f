def cmul3(r):
    r["p"] = r["a"] * r["b"]


def sqrt(r):
    r.set_root("root", r["radicand"])


def div(r):
    r.set_quotient("quotient", r["dividend"], r["divisor"])


def ftrl(r):
    ftrl_update(r, at=(0, 0), group=0, prefix="next_")


def ftrl_update(r, at, group, prefix=""):
    g, n, root, linear, w = (
        r[name, *at] for name in ("gradient", "accumulator", "root", "linear", "weight")
    )
    n_key, root_key, linear_key, w_key = (
        (prefix + name, *at) for name in ("accumulator", "root", "linear", "weight")
    )
    r[n_key] = n + g * g
    r.set_root(root_key, r[n_key])
    r[linear_key] = linear + r["rate", group] * g - (r[root_key] - root) * w
    limit = r["threshold", group]
    clipped = sorted([r.constant(0) - limit, r[linear_key], limit], key=r.numbers.exact)[1]
    r.set_quotient(w_key, clipped - r[linear_key], r[root_key] + r["offset", group])
