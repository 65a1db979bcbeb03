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

    def weights(self, angles: Floats, sizes: Floats) -> Complexes:
        """Times g(orders), they give the sum over m and j of sizes[i, j] g(m) exp(i m angles[row, j]).

        The shape is (rows, len(sizes), samples). Angles lie between -pi and pi, and a zero gives the limit
        from the side of its sign.
        """
        least = max(self.margin, RESOLVED / (self.reach * self.last))
        sides = np.copysign(least, angles)
        short = np.maximum(1 - angles / sides, 0)
        ahead, behind = (short * (sides > 0)) @ sizes.T, (short * (sides < 0)) @ sizes.T
        # The straight line runs through the sums at the least angle and at twice that.
        factors = np.concatenate(
            [
                np.broadcast_to(sizes, (len(angles), *sizes.shape)),
                np.stack([ahead, -ahead, behind, -behind], 2),
            ],
            2,
        )
        through = np.broadcast_to(least * np.array([1, 2, -1, -2]), (len(angles), 4))
        return self._resolved(np.concatenate([np.where(short > 0, sides, angles), through], axis=1), factors)

    def _resolved(self, angles: Floats, factors: Floats) -> Complexes:
        _, rates, first, second = _fit(self.step, self.reach)
        decay, turn = rates / self.last, np.expm1(1j * angles)[..., None]
        phased = factors * np.exp(1j * (self.last + 1) * angles)[:, None, :]
        sums = phased @ np.reciprocal(np.expm1(decay) - turn) * np.exp((_ORIGIN - 1) * rates)
        flat = sums.reshape(-1, len(rates))
        weights = flat.real @ first @ second + 1j * (flat.imag @ first @ second)
        # The farthest sample is carried as an exact constant: under a point load the terms do not fall.
        weights[:, -1] -= weights.sum(axis=1) + (phased @ np.reciprocal(turn)).ravel()
        return np.asarray(weights.reshape(*sums.shape[:2], -1))
