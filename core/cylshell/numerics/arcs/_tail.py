"""The sum of a Fourier series beyond its last computed term, from a few more samples.

Past some order the terms g(m) vary smoothly, so they are close to a sum of exponentials exp(-rate m), and
each of those sums as a geometric series. Fitting and summing are both linear, which leaves one weight on
each sample. Unlike a taper this does not smear a jump, and roofs have them: a temperature force, or any
force in a theory without axial bending, jumps to zero at a diaphragm.
"""

import math
from functools import lru_cache

import numpy as np
from attrs import frozen

from cylshell.plugin import Complexes, Floats

# The samples and the exponentials are laid out from half the last computed order.
_ORIGIN = 0.5
_NEAREST = 0.35
_FAINTEST = 1e-13
# Angles below this over the farthest sample's order would need samples beyond it.
RESOLVED = 30.0


@lru_cache(maxsize=64)
def _fit(step: float, reach: float) -> tuple[Floats, Floats, Floats, Floats]:
    """The samples' places and the rates, in units of the last order, and the map from samples to sizes.

    That map stays in two factors: their product would lose the digits by which the sizes cancel.
    """
    places = np.exp(np.arange(math.log(_NEAREST), math.log(reach), step))
    rates = np.exp(np.arange(math.log(0.02 / reach), math.log(80), 0.7 * step))
    products = np.outer(places, rates)
    left, singular, right = np.linalg.svd(np.sqrt(products) * np.exp(-products), full_matrices=False)
    kept = singular > _FAINTEST * singular[0]
    first = np.sqrt(rates)[:, None] * right[kept].T / singular[kept]
    return places + _ORIGIN, rates, first, left[:, kept].T * np.sqrt(places)


@frozen
class Tail:
    """For the orders above `last`. Samples are a factor exp(step) apart, up to `reach` times `last`.

    At angles below `margin`, or too small for the samples, the sum is continued in a straight line.
    """

    last: int
    step: float
    reach: float
    margin: float = 0.0

    @property
    def orders(self) -> Floats:
        return self.last * _fit(self.step, self.reach)[0]

    def weights(self, angles: Floats) -> Complexes:
        """Shape (*angles.shape, samples). Times g(orders), they give the sum of g(m) exp(i m angle).

        Angles lie between -pi and pi. A zero gives the limit from the side of its sign.
        """
        least = max(self.margin, RESOLVED / (self.reach * self.last))
        size = np.abs(angles).ravel()
        found = self._resolved(np.append(np.maximum(size, least), [least, 2 * least]))
        weights = found[:-2] + np.minimum(size / least - 1, 0)[:, None] * (found[-1] - found[-2])
        weights.imag *= np.copysign(1.0, angles).reshape(-1, 1)
        return np.asarray(weights.reshape(*angles.shape, -1))

    def _resolved(self, angles: Floats) -> Complexes:
        _, rates, first, second = _fit(self.step, self.reach)
        decay = rates / self.last
        gap = -np.expm1(-decay) - np.exp(-decay) * np.expm1(1j * angles)[:, None]
        sums = np.exp(_ORIGIN * rates - decay * (self.last + 1)) / gap
        weights = sums.real @ first @ second + 1j * (sums.imag @ first @ second)
        # The farthest sample is carried as an exact constant: under a point load the terms do not fall.
        weights[:, -1] -= weights.sum(axis=1) + 1 / np.expm1(1j * angles)
        return np.asarray(np.exp(1j * (self.last + 1) * angles)[:, None] * weights)
