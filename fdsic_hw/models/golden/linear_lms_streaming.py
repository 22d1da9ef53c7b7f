"""`linear-lms --streaming` in floating point."""

from fdsic_hw.golden import linear_lms
from fdsic_hw.golden.delayed_lms import DelayedLms


class Model(DelayedLms, linear_lms.Model):
    pass
