"""The exact solution on one strip, for many harmonics and load columns at once."""

import math

import numpy as np

from cylshell_methods.analytical_strip._arithmetic import Arithmetic, Array, doubles
from cylshell_methods.analytical_strip._modes import FIRSTS, PAIR_OF_WAVE, SECONDS, Basis, Modes

_FROM_THE_END = np.array([0, 1, 0, 1])[:, None]


class Strip:
    """Places on it are fractions t of its length.

    loads      (2, n, 5, columns): the loads at its start and their rise to its end. None if it has none.
    constants  (n, 8, columns): each wave at the end it leaves, and each series at the start.
    """

    constants: Array

    def __init__(self, modes: Modes, length: Array, loads: Array | None) -> None:
        self.modes, self.length, self.loads = modes, length, loads
        self.whole, self.partly = modes.series_counts(float(length))
        self._terms = _series_terms(modes.series_reach(float(length)), modes.arithmetic.digits)

    def end_states(self, columns: int) -> Array:
        """(2, n, 8, 8 + columns): the state at each end, for each unit constant and then each load."""
        arithmetic, basis = self.modes.arithmetic, self.modes.basis(self.whole, self.partly)
        cos, sin = (part.transpose(2, 0, 1) for part in self._waves(arithmetic.cast([0, 1])))
        z = arithmetic.zeros(2, len(basis.state), 8, 8 + columns)
        z[..., FIRSTS, FIRSTS] = z[..., SECONDS, SECONDS] = cos
        z[..., FIRSTS, SECONDS], z[..., SECONDS, FIRSTS] = sin, -sin * self.modes.roots.beat[:, PAIR_OF_WAVE]
        forcing = None
        if self.loads is not None:
            forcing = basis.forcing @ self.loads
            level, rise = self._steady(basis, forcing)
            z[0, ..., 8:], z[1, ..., 8:] = level, level + rise
        if self.partly:
            start = arithmetic.zeros(self.partly, 8, 8 + columns)
            start[..., :8] = arithmetic.identity(8)
            series = self._series(basis, start, forcing)
            z[0, : self.partly] += series[0]
            z[1, : self.partly] += series.sum(axis=0)
        return np.asarray(basis.state @ z)

    def fields(self, t: Array) -> Array:
        """(n, columns, 11, len(t)), in double precision."""
        cos, sin = self._waves(t)
        powers = t ** np.arange(self._terms)[:, None]
        return doubles(self._combine(cos, sin, powers))

    def mean_fields(self) -> Array:
        """(n, columns, 11): their averages along the strip."""
        arithmetic, roots = self.modes.arithmetic, self.modes.roots
        cos, sin = (part @ np.array([[-1], [1]]) for part in self._waves(arithmetic.cast([0, 1])))
        rate, beat = (
            roots.decay[:, PAIR_OF_WAVE, None] * (2 * _FROM_THE_END - 1),
            roots.beat[:, PAIR_OF_WAVE, None],
        )
        size = (rate * rate + beat) * self.length
        size[size == 0] = 1
        powers = 1 / arithmetic.cast(np.arange(self._terms)[:, None] + 1)
        return doubles(self._combine((rate * cos + beat * sin) / size, (rate * sin - cos) / size, powers))[
            ..., 0
        ]

    def _combine(self, cos: Array, sin: Array, powers: Array) -> Array:
        """The fields, from the values that the waves and the powers of t take."""
        modes, constants = self.modes, self.constants
        basis, (count, _, columns) = modes.basis(self.whole, self.partly), constants.shape
        outputs = modes.fields[..., :8] @ basis.state
        first, second = (constants[:, part].swapaxes(1, 2) for part in (FIRSTS, SECONDS))
        z = modes.arithmetic.zeros(count, columns, 8, 8 if self.loads is None else 10)
        waves = np.arange(4)
        z[..., FIRSTS, waves], z[..., SECONDS, waves] = first, second
        z[..., FIRSTS, 4 + waves] = second
        z[..., SECONDS, 4 + waves] = -first * modes.roots.beat[:, None, PAIR_OF_WAVE]
        shapes, forcing = [cos, sin], None
        if self.loads is not None:
            forcing = basis.forcing @ self.loads
            z[..., 8], z[..., 9] = (part.swapaxes(1, 2) for part in self._steady(basis, forcing))
            shapes.append(np.broadcast_to(powers[:2], (count, *powers[:2].shape)))
        factors = outputs[:, None] @ z
        if self.loads is not None:
            factors[..., 8:] += (modes.fields[..., 8:] @ self.loads).transpose(1, 3, 2, 0)
        values = factors.reshape(count, columns * 11, -1) @ np.concatenate(shapes, axis=1)
        values = values.reshape(count, columns, 11, -1)
        if self.partly:
            series = self._series(basis, constants[: self.partly], forcing).transpose(1, 3, 2, 0)
            values[: self.partly] += outputs[: self.partly, None] @ series @ powers
        return np.asarray(values)

    def _waves(self, t: Array) -> tuple[Array, Array]:
        """(n, 4, len(t)), and zero for the waves that a series stands in for."""
        roots, travel = self.modes.roots, (t - _FROM_THE_END) * self.length
        decay, beat = (part[:, PAIR_OF_WAVE, None] for part in (roots.decay, roots.beat))
        cos, sin = _damped(decay, beat, travel, self.modes.arithmetic)
        for part in (cos, sin):
            part[: self.whole] *= 0
            part[: self.partly, 2:] *= 0
        return cos, sin

    def _steady(self, basis: Basis, forcing: Array) -> tuple[Array, Array]:
        """The waves' particular solution: its value at the start, and its rise."""
        level, rise = -basis.undrift @ forcing
        return level + basis.undrift @ rise / self.length, rise

    def _series(self, basis: Basis, start: Array, forcing: Array | None) -> Array:
        """The coefficients of the powers of t, along axis 0. The forcing acts on the last columns."""
        kept = np.ones((self.partly, 8, 1), dtype=int)
        kept[self.whole :, :4] = 0
        step = basis.drift[: self.partly] * (kept * self.length)
        terms = [start * kept]
        for power in range(1, self._terms):
            term = step @ terms[-1]
            if forcing is not None and power <= 2:
                term[..., -forcing.shape[-1] :] += forcing[power - 1, : self.partly] * (kept * self.length)
            terms.append(term / power)
        return np.array(terms)


def _series_terms(reach: float, digits: int) -> int:
    """A polynomial solution needs six. Roots add as many as exp(reach) takes to converge."""
    extra, size = 0, math.log(reach) if reach else -math.inf
    while size > -digits * math.log(10):
        extra += 1
        size += math.log(reach / (extra + 1))
    return 6 + extra


def _damped(decay: Array, beat: Array, travel: Array, arithmetic: Arithmetic) -> tuple[Array, Array]:
    """exp(-decay |x|) times cos(k x) and sin(k x) / k, for k**2 = beat of either sign."""
    wavenumber = arithmetic.sqrt(abs(beat))
    wavenumber[wavenumber == 0] += 1e-100
    fall, turn = -decay * abs(travel), wavenumber * travel
    envelope = arithmetic.exp(fall)
    cos, sin = envelope * arithmetic.cos(turn), envelope * arithmetic.sin(turn)
    if (real := beat[..., 0] < 0).any():
        up, down = arithmetic.exp(fall[real] + turn[real]), arithmetic.exp(fall[real] - turn[real])
        cos[real], sin[real] = (up + down) / 2, (up - down) / 2
    return cos, sin / wavenumber
