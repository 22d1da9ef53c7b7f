from fractions import Fraction

from oracle.mbnn_pnlms import descend, set_power
from oracle.mbnn_stream import network


def step(r):
    error, late = network(r)
    if not r.adapting:
        return
    set_power(r, late)
    power = r.numbers.exact(r["power"])
    headroom = sum(power < Fraction(2) ** octave for octave in range(-3, 12))
    r["headroom"] = r.constant(headroom)
    r["correction"] = error * r["step"] * r.constant(2.0 ** (headroom - 11))
    descend(r)
