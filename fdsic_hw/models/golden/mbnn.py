"""The model-based neural network in floating point: its estimate and its gradients.

`weight` holds h_p[m] at (p-1)/2 * M + m, then K1 and K2. `window` holds x[n-m] at M-1-m.
"""

from fdsic_hw.base.arrays import Samples
from fdsic_hw.base.compiling.jit import inline


@inline
def predict(weight: Samples, window: Samples) -> complex:
    taps = len(window)
    estimate = 0j
    for m in range(taps):
        x = window[taps - 1 - m]
        z = weight[-2] * x + weight[-1] * x.conjugate()
        envelope = z.real**2 + z.imag**2
        power = 1.0
        for i in range(m, len(weight) - 2, taps):
            estimate += weight[i] * z * power
            power *= envelope
    return estimate


@inline
def backpropagate(weight: Samples, window: Samples, error: complex, gradient: Samples) -> None:
    """Fill `gradient` with d|e|^2/dRe + j d|e|^2/dIm for each weight."""
    taps = len(window)
    gradient[-2] = gradient[-1] = 0j
    for m in range(taps):
        x = window[taps - 1 - m]
        z = weight[-2] * x + weight[-1] * x.conjugate()
        envelope = z.real**2 + z.imag**2
        a = b = 0j  # dy/dz and dy/dconj(z)
        power, lower_power = 1.0, 0.0  # |z|^(p-1) and |z|^(p-3)
        for k in range((len(weight) - 2) // taps):
            h = weight[k * taps + m]
            gradient[k * taps + m] = -2 * power * error * z.conjugate()
            a += h * ((k + 1) * power)
            b += h * (k * lower_power)
            power, lower_power = power * envelope, power
        d = error * a.conjugate() + error.conjugate() * b * z * z
        gradient[-2] -= 2 * d * x.conjugate()
        gradient[-1] -= 2 * d * x
