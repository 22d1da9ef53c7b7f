from oracle.linear_lms_streaming import LAG, finish
from oracle.registers import total
from oracle.wlmp_lms import regressors


def step(r):
    taps, top = r.spec.taps, r.spec.order // 2
    rows = regressors(r, taps + LAG)
    lines = [rows[i : i + taps + LAG] for i in range(0, len(rows) // 2, taps + LAG)]
    now = [part for line in lines for _, u in line[:taps] for part in (u.re, u.im)]
    then = [(k, part) for line in lines for k, u in line[LAG:] for part in (u.re, u.im)]
    for i in range(len(now)):
        r["coefficient", i] = r["weight", i]
    r["estimate"] = total(r["coefficient", i] * part for i, part in enumerate(now))
    if r.adapting:
        r["correction"] = r["error", LAG - 1] * r["step"]
        for i, (k, part) in enumerate(then):
            smaller = r.constant(4.0 ** (r.spec.order_shift * (k - top)))
            r["weight", i] = r["weight", i] + r["correction"] * part * smaller
    finish(r)
