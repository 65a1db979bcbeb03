"""Loads as Fourier series round the tube.

A load is the real part of the sum of c exp(i n phi), with -i c for its part along s. The wall's equations
are then real, and the real and imaginary parts of c are two columns of one solve.
"""

import math
from collections.abc import Iterator
from typing import NamedTuple

import numpy as np

from cylshell.plugin import Along, Complexes, Floats, Problem, Term
from cylshell_methods.analytical_strip._layout import Layout, thickness_of

QX, QS, QN, STRAIN, CURVATURE, COUPLE = range(6)

# With no more shapes than this, each is solved once and the loadings are mixed from them.
_FEW_SHAPES = 8


class Shape(NamedTuple):
    """One of the six components above, with a largest value of 1 along the axis."""

    component: int
    along: Along


class Share(NamedTuple):
    """`size` times row `row` of a term is a shape's part in one loading."""

    row: int
    shape: int
    size: float


class Columns(NamedTuple):
    """The loads of some harmonics. Column (p, g) adds mix[n, p, m] times its answer to loading g M + m.

    strips  for each, (2, n, 5, columns) as `Strip` takes them, or None.
    joints  (joints, n, 4, columns).
    """

    strips: list[Floats | None]
    joints: Floats
    mix: Complexes


class Loads:
    """`finite` lists the harmonics of the terms that have few; `endless` says whether there are others."""

    def __init__(self, problem: Problem) -> None:
        self.loadings, self.radius = len(problem.loadings), problem.outline.radius or 0.0
        numbers: dict[Shape, int] = {}
        self.terms: list[tuple[Term, int, list[Share]]] = []
        finite: set[int] = set()
        self.endless = False
        for number, loading in enumerate(problem.loadings):
            for terms, first in ((loading.forces, QX), (loading.heat, STRAIN), (loading.couples, COUPLE)):
                for term in terms:
                    shares = [
                        Share(row, numbers.setdefault(shape, len(numbers)), size)
                        for row, shape, size in _shapes(term, first)
                    ]
                    if shares:
                        self.terms.append((term, number, shares))
                        orders = _finite_orders(term, self.radius)
                        self.endless |= orders is None
                        finite.update(orders or ())
        self.shapes, self.finite = list(numbers), sorted(finite) or [0]
        self.by_shape = len(self.shapes) <= min(2 * self.loadings, _FEW_SHAPES)
        self.count = max(len(self.shapes), 1) if self.by_shape else 2 * self.loadings

    def columns(self, layout: Layout, orders: Floats) -> Columns:
        strips: list[Floats | None] = [None] * len(layout.lengths)
        joints = np.zeros((len(layout.stations), len(orders), 4, self.count))
        if self.by_shape:
            mix = np.zeros((len(orders), self.count, self.loadings), dtype=complex)
            for shape, loading, amplitude in self._amplitudes(orders):
                mix[:, shape, loading] += amplitude
            for column, unit in enumerate(self.shapes):
                self._place(
                    layout, unit, np.ones((len(orders), 1)), slice(column, column + 1), strips, joints
                )
            return Columns(strips, joints, mix)
        for shape, loading, amplitude in self._amplitudes(orders):
            parts = np.array([amplitude.real, amplitude.imag]).T
            self._place(
                layout, self.shapes[shape], parts, slice(loading, None, self.loadings), strips, joints
            )
        return Columns(strips, joints, np.broadcast_to(np.array([[1], [1j]]), (len(orders), 2, 1)))

    def _amplitudes(self, orders: Floats) -> Iterator[tuple[int, int, Complexes]]:
        share_of_turn = np.where(orders == 0, 1.0, 2.0) / (math.tau * self.radius)
        for term, loading, shares in self.terms:
            spectrum = share_of_turn * sum(piece.fourier(orders / self.radius) for piece in term.across)
            for row, shape, size in shares:
                yield (
                    shape,
                    loading,
                    spectrum[row] * (1j * size if self.shapes[shape].component == QS else size),
                )

    def _place(
        self,
        layout: Layout,
        shape: Shape,
        sizes: Floats,
        columns: slice,
        strips: list[Floats | None],
        joints: Floats,
    ) -> None:
        component, along = shape
        first, last = layout.joint_at[along.x[0]], layout.joint_at[along.x[-1]]
        if along.concentrated:
            lever = self.radius if component == COUPLE else 1.0
            joints[first, :, min(component, 3), columns] += sizes / (layout.force * lever)
            return
        values = along(layout.stations[first : last + 1]).tolist()
        for i, start, end in zip(range(first, last), values, values[1:], strict=False):
            if component == CURVATURE:
                unit = -self.radius / thickness_of(layout.bands[i])
            else:
                unit = 1.0 if component == STRAIN else self.radius / layout.force
            if (loads := strips[i]) is None:
                loads = strips[i] = np.zeros((2, len(sizes), 5, self.count))
            loads[0, :, component, columns] += sizes * (unit * start)
            if end != start:
                loads[1, :, component, columns] += sizes * (unit * (end - start))


def _shapes(term: Term, first: int) -> Iterator[tuple[int, Shape, float]]:
    size = max(term.along.values, key=abs)
    if not size:
        return
    along = Along(term.along.x, tuple(value / size for value in term.along.values))
    parts = [part for piece in term.across for part in (piece.constant, piece.slope)]
    for row in np.flatnonzero(np.concatenate(parts, axis=1).any(axis=1)).tolist():
        yield row, Shape(first + row, along), size


def _finite_orders(term: Term, radius: float) -> list[int] | None:
    """Its harmonics, if it is one trigonometric polynomial all the way round."""
    first, *others = term.across
    covered = sum(piece.end - piece.start for piece in term.across)
    if abs(covered / (math.tau * radius) - 1) > 1e-13 or any(piece.slope.any() for piece in term.across):
        return None
    for piece in others:
        if not np.array_equal(piece.frequencies, first.frequencies):
            return None
        continued = first.constant * np.exp(1j * first.frequencies * (piece.start - first.start))
        if np.abs(piece.constant - continued).max() > 1e-13 * np.abs(continued).max():
            return None
    return [round(abs(frequency) * radius) for frequency in first.frequencies.tolist()]
