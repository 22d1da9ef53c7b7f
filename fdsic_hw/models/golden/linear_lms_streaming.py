"""`linear-lms --streaming` in floating point."""

from fdsic_hw.models.golden import linear_lms
from fdsic_hw.models.golden.delayed_lms import DelayedLms


class Model(DelayedLms, linear_lms.Model):
    pass
