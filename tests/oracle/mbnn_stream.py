"""The network that the streaming MBNNs share."""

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
