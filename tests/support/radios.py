"""The radio wrapper's part of a sign-off, alone."""

from fdsic_hw import Synthetic
from fdsic_hw.datapath.trial import Trial
from fdsic_hw.radio.initial import Initial
from fdsic_hw.radio.plan import Plan
from fdsic_hw.radio.simulate import Wrapped, playing
from fdsic_hw.suite.material import Material


def play(initial, steps, seed=0, **wrapped):
    with playing(Wrapped(**wrapped), initial, steps, seed) as verdict:
        return verdict(lambda _: None)


def planned(spec, source=None, seed=0):
    """The arguments of `play`, as `signoff` makes them."""
    trial = Trial.prepare(spec, source or Synthetic(samples=200))
    return Initial.of(trial), Plan(Material.of(trial, seed)).steps(), seed
