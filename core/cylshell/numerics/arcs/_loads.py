"""Sorts a problem's loads into patterns: one shape along x, times everything across that shares it."""

import math
from collections.abc import Iterator
from functools import cache
from itertools import pairwise
from typing import Literal

import numpy as np
from attrs import frozen

from cylshell.plugin import Along, Complexes, Floats, Loading, Piece, Problem, Term

# A load works through sin(k x), through cos(k x), or through the slope of sin(k x).
Series = Literal["sine", "cosine", "slope"]

# The components of a load: three forces, two parts of heat, and a couple about x.
_X, _S, _N, _RISE, _DIFFERENCE, _COUPLE = range(6)


def gauss_rule(turn: float) -> tuple[Floats, Floats]:
    """Points and weights from 0 to 1, for a wave that turns through this angle there."""
    (points, weights), panels = _legendre(), 1 + int(turn / 12)
    return (np.add.outer(np.arange(panels), (points + 1) / 2) / panels).ravel(), np.tile(
        weights / 2 / panels, panels
    )


@cache
def _legendre() -> tuple[Floats, Floats]:
    return np.polynomial.legendre.leggauss(16)


@frozen(eq=False)
class Pattern:
    """Its spread part is the real part of a sum of (constant + slope r) exp(i frequency r), r = s - start.

    Each of those acts from `start` to `end`, and has five components. `lines` maps a place across to the
    three forces and the couple that are concentrated there.
    """

    loading: int
    along: Along
    series: Series
    start: Floats
    end: Floats
    frequency: Floats
    constant: Complexes
    slope: Complexes
    lines: dict[float, Floats]

    def breaks(self, width: float) -> Floats:
        """Both edges, and every place between them where the load changes."""
        return np.array(sorted({0.0, width, *self.start, *self.end, *self.lines}))

    def on_edges(self, width: float) -> Floats:
        """Shape (2, 4): the loads concentrated at s = 0 and at s = width."""
        return np.array([self.lines.get(s, np.zeros(4)) for s in (0.0, width)])

    def rule_across(self, width: float) -> tuple[Floats, Floats]:
        """Points and weights that integrate the load, times a wave of up to one turn, to rounding."""
        breaks, fastest = self.breaks(width), self.frequency.max(initial=0.0)
        rules = [(a, b - a, *gauss_rule(fastest * (b - a) + math.tau)) for a, b in pairwise(breaks)]
        s, ds = np.concatenate([(a + size * t, size * dt) for a, size, t, dt in rules], axis=1)
        return s, ds

    def coefficients(self, k: Floats, length: float) -> Floats:
        """Of the shape along x, in its own series."""
        return np.asarray((self.factor(k, length) * self.along.fourier(k)).real)

    def factor(self, k: Floats, length: float) -> Complexes:
        """What turns the shape's Fourier transform into its coefficients, by the real part of the product."""
        turn = k if self.series == "slope" else np.full(len(k), 1j if self.series == "sine" else 1.0)
        return np.asarray(2 / length * turn, dtype=complex)


def patterns_of(problem: Problem) -> list[Pattern]:
    groups: dict[tuple[int, Along, Series], list[tuple[Piece, Complexes]]] = {}
    for number, loading in enumerate(problem.loadings):
        for term, series, taken, placed in _shares(loading):
            if series == "sine" and term.along.x in ((0.0,), (problem.length,)):
                continue  # It bears straight on a diaphragm.
            if not any(term.along.values):
                continue
            for piece in term.across:
                sizes = np.zeros((2, 6, len(piece.frequencies)), dtype=complex)
                sizes[:, placed] = piece.constant[taken], piece.slope[taken]
                if sizes.any():
                    groups.setdefault((number, term.along, series), []).append((piece, sizes))
    return [_pattern(*key, members) for key, members in groups.items()]


def _shares(loading: Loading) -> Iterator[tuple[Term, Series, list[int], list[int]]]:
    """Each term's series, which of its components go with that series, and what they are."""
    for term in loading.forces:
        yield term, "cosine", [0], [_X]
        yield term, "sine", [1, 2], [_S, _N]
    for term in loading.couples:
        yield (term, "sine", [0], [_COUPLE]) if term.concentrated_across else (term, "slope", [0], [_N])
    for term in loading.heat:
        yield term, "sine", [0, 1], [_RISE, _DIFFERENCE]


def _pattern(loading: int, along: Along, series: Series, members: list[tuple[Piece, Complexes]]) -> Pattern:
    lines: dict[float, Floats] = {}
    spread: dict[tuple[float, float, float], Complexes] = {}
    for piece, sizes in members:
        if piece.concentrated:
            line = sizes[0, [_X, _S, _N, _COUPLE]].real.sum(axis=1)
            lines[piece.start] = lines.get(piece.start, 0.0) + line
            continue
        for j, frequency in enumerate(piece.frequencies.tolist()):
            if frequency >= 0:
                key = (piece.start, piece.end, frequency)
                spread[key] = spread.get(key, 0.0) + (2 if frequency else 1) * sizes[:, :_COUPLE, j]
    start, end, frequency = np.array(list(spread)).reshape(-1, 3).T
    constant, slope = np.array(list(spread.values()), dtype=complex).reshape(-1, 2, 5).transpose(1, 2, 0)
    return Pattern(loading, along, series, start, end, frequency, constant, slope, lines)
