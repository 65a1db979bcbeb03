"""Sums thousands of sine harmonics from solutions for a few of them.

The section's response to a unit sine load varies smoothly with the wavenumber. So only the first harmonics
and a geometric sequence of later ones are solved, and the fields of the rest are interpolated between those.
"""

import math
from functools import lru_cache
from typing import NamedTuple

import numpy as np

from cylshell.numerics.series import summation_weights
from cylshell.plugin import Along, Floats, Places, Problem
from cylshell_methods.general_strip._basis import ORDERS, Flags, Integers
from cylshell_methods.general_strip._fields import flattened
from cylshell_methods.general_strip._section import Section

# Fields fall with the order at rates from 0 to 4. Times this power of it, they are easiest to interpolate.
_LEVELLING = 1.0
_VALUES_AT_ONCE = 250_000
_BLOCK = 32

# For each flattened derivative: its order in x, whether it goes as a cosine, and its sign.
_ORDER = np.tile(ORDERS, 12)
_TURNS = _ORDER + np.tile(np.repeat([1, 0, 0], 4), 4)
_COSINE, _SIGN = _TURNS % 2 == 1, np.where(_TURNS % 4 < 2, 1.0, -1.0)


class Column(NamedTuple):
    """The loads of one loading that share a shape along the span. `across` is (cells, slots)."""

    loading: int
    along: Along
    across: Floats


class Sampling(NamedTuple):
    """Orders run from 1 to `highest` in steps of 1 or 2. Those solved are about `ratio` apart."""

    highest: int
    step: int
    ratio: float
    stencil: int


@lru_cache(maxsize=8)
def sampled(sampling: Sampling) -> tuple[Integers, Floats]:
    """The orders to solve, and (3, solved, all): the weight of each in the term of every order.

    The three give the sum, the slip of its tail, and the slip of the interpolation.
    """
    highest, step, ratio, stencil = sampling
    orders, solved = np.arange(1, highest + 1, step), [1]
    while solved[-1] < orders[-1]:
        # The last terms are small and near their asymptotic form, so wider gaps serve.
        gap = ratio ** (2 if 16 * solved[-1] > highest else 1) - 1
        solved.append(solved[-1] + step * max(1, int(solved[-1] * gap / step + 0.5)))
    fine, rough = (_interpolation(np.array(solved), orders, count) for count in (stencil, stencil - 2))
    whole, slip = summation_weights(orders, highest)
    return np.array(solved), np.array([whole * fine, slip * fine, whole * (fine - rough)])


def _interpolation(known: Integers, wanted: Integers, count: int) -> Floats:
    """Lagrange's, in the logarithm of the order, from the `count` nearest."""
    count = min(count, len(known))
    near = (
        np.clip(np.searchsorted(known, wanted) - count // 2, 0, len(known) - count)
        + np.arange(count)[:, None]
    )
    nodes, matrix = np.log(known)[near], np.zeros((len(known), len(wanted)))
    for i in range(count):
        others = np.delete(nodes, i, axis=0)
        weight = ((np.log(wanted) - others) / (nodes[i] - others)).prod(axis=0)
        matrix[near[i], np.arange(len(wanted))] = weight * (known[near[i]] / wanted) ** _LEVELLING
    return matrix


class Series:
    def __init__(self, problem: Problem, sampling: Sampling, columns: list[Column]) -> None:
        self.length, self.loadings, self.sampling, self.columns = (
            problem.length,
            len(problem.loadings),
            sampling,
            columns,
        )
        self.solved, self._table = sampled(sampling)
        self._wavenumbers = self.wavenumbers(np.arange(1, sampling.highest + 1, sampling.step))
        self._groups: dict[Along, list[int]] = {}
        for number, column in enumerate(columns):
            self._groups.setdefault(column.along, []).append(number)
        self._sizes = {along: self._spectrum(along, self._wavenumbers) for along in self._groups}

    def wavenumbers(self, orders: Integers) -> Floats:
        return np.asarray(orders * (math.pi / self.length))

    def _spectrum(self, along: Along, wavenumbers: Floats) -> Floats:
        on_support = along.x == (self.length,)
        return np.zeros(len(wavenumbers)) if on_support else -along.fourier(wavenumbers).imag

    def sizes_solved(self, along: Along) -> Floats:
        return self._spectrum(along, self.wavenumbers(self.solved))

    def levers(self, along: Along) -> Floats:
        """(2, solved): what the start and the end take of a force that goes with each solved harmonic."""
        shares = 2 / self.length * self._sizes[along] / self._wavenumbers
        return np.asarray(
            np.inner([shares, -shares * np.cos(self._wavenumbers * self.length)], self._table[0])
        )

    def _waves(self, x: Floats) -> Floats:
        """(orders, 2 len(x)): the cosine and sine at each x in turn."""
        turn, step = 1j * math.pi / self.length * x, self.sampling.step
        slow = np.exp(np.arange(1, self.sampling.highest + 1, step * _BLOCK)[:, None, None] * turn)
        waves = slow * np.exp(np.arange(0, step * _BLOCK, step)[:, None] * turn)
        return waves.reshape(-1, len(x))[: len(self._wavenumbers)].view(float)

    def summed(self, terms: list[Floats], variants: list[int], cosine: Flags, x: Floats) -> Floats:
        """(variants, n, loadings, x, places), from terms of shape (columns, n, solved, places)."""
        _, count, solved, places = terms[0].shape
        total = np.zeros((len(terms), count, self.loadings, len(x), places))
        table = self._table[: max(variants) + 1].reshape(-1, len(self._wavenumbers))
        pattern, step = np.where(cosine, 0, 1), max(1, _VALUES_AT_ONCE // len(self._wavenumbers))
        for some in (slice(first, first + step) for first in range(0, len(x), step)):
            waves = self._waves(x[some])
            for along, numbers in self._groups.items():
                weights = table @ (waves * self._sizes[along][:, None])
                weights = weights.reshape(-1, solved, waves.shape[1] // 2, 2).transpose(0, 3, 2, 1)[
                    :, pattern
                ]
                for part, each, variant in zip(total, terms, variants, strict=True):
                    for number in numbers:
                        part[:, self.columns[number].loading, some] += weights[variant] @ each[number]
        return total


def _cosines(rows: Floats) -> Flags:
    """Which of these (places, n, 48) go as a cosine along the span."""
    return np.asarray(rows[:, :, _COSINE].any(axis=(0, 2)))


class SineFields:
    """`local` is (solved, cells, slots, columns), under a unit load of each solved harmonic."""

    def __init__(self, series: Series, laws: Floats, section: Section, local: Floats) -> None:
        self.series, self.laws, self.section = series, laws, section
        self._amplitudes = self._laid_out(local)
        self._rates = _SIGN[:, None] * series.wavenumbers(series.solved) ** _ORDER[:, None]

    def _laid_out(self, local: Floats) -> Floats:
        amplitudes = self.section.amplitudes(local).transpose(2, 3, 1, 4, 0)
        return amplitudes.reshape(*amplitudes.shape[:3], -1)

    def _terms(self, rows: Floats, places: Places, amplitudes: Floats) -> Floats:
        solved, count = len(self.series.solved), len(places.s)
        terms = np.empty((len(self.series.columns), rows.shape[1], solved, count))
        step = max(1, _VALUES_AT_ONCE // (16 * amplitudes[0, 0].size))
        for some in (slice(first, first + step) for first in range(0, count, step)):
            across = self.section.derivatives(amplitudes, Places(places.segment[some], places.s[some]))
            every = across.reshape(len(across), 12, 1, -1, solved) * self._rates.reshape(12, 4, 1, solved)
            values = rows[some] @ every.reshape(len(across), 48, -1)
            terms[..., some] = values.reshape(*values.shape[:2], -1, solved).transpose(2, 1, 3, 0)
        return terms

    def _summed(self, rows: Floats, x: Floats, places: Places) -> Floats:
        terms = self._terms(rows, places, self._amplitudes)
        return np.asarray(self.series.summed([terms], [0], _cosines(rows), x)[0])

    def combined(self, rows: Floats, x: Floats, places: Places) -> Floats:
        return self._summed(flattened(rows), x, places)

    def elastic(self, x: Floats, places: Places) -> Floats:
        return self._summed(self.laws[places.segment], x, places)

    def with_slips(self, change: Floats, x: Floats, places: Places) -> Floats:
        """The fields, the slips of their tail and their interpolation, and the fields of `change`."""
        rows = self.laws[places.segment]
        terms, changed = (
            self._terms(rows, places, each) for each in (self._amplitudes, self._laid_out(change))
        )
        return self.series.summed([terms, terms, terms, changed], [0, 1, 2, 0], _cosines(rows), x)
