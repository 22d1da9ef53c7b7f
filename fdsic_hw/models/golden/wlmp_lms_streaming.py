"""`wlmp-lms --streaming` in floating point."""

from fdsic_hw.models.golden import wlmp_lms
from fdsic_hw.models.golden.delayed_lms import DelayedLms


class Model(DelayedLms, wlmp_lms.Model):
    pass
