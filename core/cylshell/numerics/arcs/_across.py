"""The exact solution across the arc, for all harmonics at once."""

from collections.abc import Iterator

import numpy as np
from numpy.typing import NDArray

from cylshell.numerics.arcs._edges import Edge, EdgeEquations
from cylshell.numerics.arcs._loads import Pattern
from cylshell.numerics.arcs._theory import EDGE_ROWS, ODD_ROWS, ArcTheory, State
from cylshell.plugin import METHOD_FIELDS, Complexes, Floats, Problem

Strips = NDArray[np.intp]

_VALUES_PER_CALL = 100_000
_FIELDS = len(METHOD_FIELDS)
_MIRROR = np.where(np.isin(np.arange(len(State._fields)), ODD_ROWS), -1.0, 1.0)[:, None]


def slices(size: int, cost: int) -> Iterator[slice]:
    """Cuts a long axis, so that arrays with `cost` values for each entry stay small."""
    step = max(1, _VALUES_PER_CALL // max(cost, 1))
    return (slice(first, first + step) for first in range(0, size, step))


def stacked(state: State) -> Complexes:
    """Shape (harmonics, rows, waves)."""
    return np.array(state).swapaxes(0, 1)


class Arc:
    """What all loads share. Four waves die away towards greater s, and their mirror images back."""

    def __init__(self, problem: Problem, theory: ArcTheory, k: Floats) -> None:
        self.problem, self.theory, self.k = problem, theory, k
        self.width = problem.outline.segments[0].length
        self.roots, state = theory.waves(k[:, None])
        shapes = stacked(state)
        # Waves of equal energy make the equations' scales comparable.
        work = np.abs(shapes[:, EDGE_ROWS[:4]] * shapes[:, EDGE_ROWS[4:]]).sum(axis=1)
        self.sizes = 1 / np.sqrt(work)
        shapes = shapes * self.sizes[:, None, :]
        self.shapes = np.concatenate([shapes, _MIRROR * shapes], axis=2)
        self.edge_shapes = self.shapes[:, EDGE_ROWS]
        far = np.exp(self.roots * self.width)
        near = np.ones_like(far)
        reach = np.array([np.concatenate(pair, axis=1) for pair in ((near, far), (far, near))])
        self.ends = self.edge_shapes * reach[:, :, None, :]
        self.equations = EdgeEquations(problem, k, self.ends)

    def resolve(self, jumps: Floats) -> Complexes:
        """The waves that leave a line both ways to make jumps in the edge rows: (harmonics, 8, lines)."""
        scales = 1 / np.abs(self.edge_shapes).max(axis=2, keepdims=True)
        waves = np.linalg.solve(scales * self.edge_shapes, scales * jumps)
        waves[:, 4:] *= -1
        return np.asarray(waves, dtype=complex)


class Profile:
    """The response across the arc to one pattern, for a unit coefficient in every harmonic."""

    def __init__(self, arc: Arc, pattern: Pattern) -> None:
        self.arc, self.pattern = arc, pattern
        self.breaks = pattern.breaks(arc.width)
        self.particular = self._particular()
        strips = np.arange(len(self.breaks) - 1)
        tips = self._spread(np.append(self.breaks[:-1], self.breaks[1:]), np.tile(strips, 2), EDGE_ROWS)
        starts, ends = tips[..., : len(strips)], tips[..., len(strips) :]
        # Of shape (harmonics, 8, strips); each wave is measured where it enters its strip.
        self.waves = self._from_breaks(ends[..., :-1] - starts[..., 1:])
        free = arc.edge_shapes @ self._travelled(self.breaks[[0, -1]], strips[[0, -1]])
        self.unheld = np.array([free[..., 0] + starts[..., 0], free[..., 1] + ends[..., -1]])
        self.edge_loads = pattern.on_edges(arc.width)
        for side, edge in enumerate(arc.equations.edges):
            self.edge_loads[side] = edge.unborne(self.edge_loads[side])
        self.constants = arc.equations.solve(self.unheld, self.edge_loads)
        roots = arc.roots[:, :, None]
        self.waves[:, :4] += self.constants[:, :4, None] * np.exp(roots * self.breaks[:-1])
        self.waves[:, 4:] += self.constants[:, 4:, None] * np.exp(roots * (arc.width - self.breaks[1:]))

    def fields(self, s: Floats, count: int) -> Floats:
        """Shape (fields, count, len(s)), for the first `count` harmonics."""
        strips = self._strips(s)
        waves = self.arc.shapes[:count, :_FIELDS] @ self._travelled(s, strips, count)
        return np.asarray((waves.real + self._spread(s, strips, slice(_FIELDS), count)).swapaxes(0, 1))

    def integrals(self, wavenumber: float) -> Complexes:
        """Of each field times exp(i wavenumber s), across the arc: (harmonics, fields)."""
        widths, roots = np.diff(self.breaks), self.arc.roots[:, :, None]
        spans = [
            np.exp(1j * wavenumber * entries) * np.expm1(rate * widths) / rate
            for entries, rate in (
                (self.breaks[:-1], roots + 1j * wavenumber),
                (self.breaks[1:], roots - 1j * wavenumber),
            )
        ]
        sizes = (self.waves * np.concatenate(spans, axis=1)).sum(axis=2, keepdims=True)
        total = (self.arc.shapes[:, :_FIELDS] @ sizes)[..., 0]
        s, ds = self.pattern.rule_across(self.arc.width)
        for part in slices(len(s), len(self.arc.k)):
            spread = self._spread(s[part], self._strips(s[part]), slice(_FIELDS))
            total += spread @ (ds * np.exp(1j * wavenumber * s))[part]
        return np.asarray(total)

    def beam_forces(self, number: int) -> Floats:
        """Shape (len(BEAM_FORCES), harmonics)."""
        each = [edge.beam_forces(number, state, load) for edge, state, load in self._at_edges()]
        return np.asarray(np.sum(each, axis=0))

    def support_forces(self) -> list[Floats]:
        """For each edge, what its support and springs put on it per unit length: (harmonics, 4)."""
        sides = zip(self._at_edges(), self.pattern.on_edges(self.arc.width), strict=False)
        return [edge.carried(state, load) - whole for (edge, state, load), whole in sides]

    def _at_edges(self) -> list[tuple[Edge, Floats, Floats]]:
        states = (self.unheld + (self.arc.ends @ self.constants[..., None])[..., 0]).real
        return list(zip(self.arc.equations.edges, states, self.edge_loads, strict=False))

    def _strips(self, s: Floats) -> Strips:
        return np.searchsorted(self.breaks[1:-1], s, side="right")

    def _particular(self) -> list[Complexes]:
        """The factors of exp(i frequency r) and, if the load slopes, of r times that."""
        arc, pattern = self.arc, self.pattern
        if not len(pattern.frequency):
            return []
        k = arc.k[:, None]
        p = 1j * pattern.frequency + np.zeros_like(k)

        def response(p: Complexes, load: Complexes) -> Complexes:
            return stacked(arc.theory.particular(k, p, load))

        level = response(p, pattern.constant)
        if not pattern.slope.any():
            return [level]
        # A ramp is the derivative of exp(p r) in p, taken by Cauchy's formula on a circle clear of the roots.
        clear = np.abs(
            np.abs(arc.roots.real[:, :, None]) + 1j * np.abs(arc.roots.imag[:, :, None]) - p[:, None]
        )
        radius = 3e-3 * np.minimum(clear.min(axis=1), np.abs(k + p))
        turns = np.exp(2j * np.pi * np.arange(6) / 6)
        around = [response(p + radius * turn, pattern.slope) for turn in turns]
        rate = np.tensordot(turns.conj(), around, 1) / (len(turns) * radius[:, None])
        return [level + rate, response(p, pattern.slope)]

    def _spread(self, s: Floats, strips: Strips, rows: list[int] | slice, count: int | None = None) -> Floats:
        """The particular solution at places in given strips: (harmonics, rows, len(s))."""
        pattern, entry = self.pattern, self.breaks[strips]
        r = s - pattern.start[:, None]
        acting = (pattern.start[:, None] <= entry) & (entry < pattern.end[:, None])
        basis = np.where(acting, np.exp(1j * pattern.frequency[:, None] * r), 0)
        total = np.zeros((*self.arc.shapes[:count, rows].shape[:2], len(s)))
        for factors in self.particular:
            total += (factors[:count, rows].reshape(-1, len(r)) @ basis).real.reshape(total.shape)
            basis = basis * r
        return total

    def _from_breaks(self, jumps: Floats) -> Complexes:
        """The waves that mend the particular solution's jumps and carry the line loads, edges aside."""
        arc, inner = self.arc, self.breaks[1:-1].tolist()
        waves = np.zeros((len(arc.k), 8, len(inner) + 1), dtype=complex)
        if not inner:
            return waves
        jumps[:, 4:] -= np.array([self.pattern.lines.get(s, np.zeros(4)) for s in inner]).T
        leaving = arc.resolve(jumps)
        waves[:, :4, 1:], waves[:, 4:, :-1] = leaving[:, :4], leaving[:, 4:]
        across = np.exp(arc.roots[:, :, None] * np.diff(self.breaks))
        for i in range(1, len(inner)):
            waves[:, :4, i + 1] += waves[:, :4, i] * across[..., i]
            waves[:, 4:, -2 - i] += waves[:, 4:, -1 - i] * across[..., -1 - i]
        return waves

    def _travelled(self, s: Floats, strips: Strips, count: int | None = None) -> Complexes:
        distances = np.array([s - self.breaks[strips], self.breaks[strips + 1] - s]).clip(0)
        decay = np.exp(self.arc.roots[:count, None, :, None] * distances[:, None, :])
        return np.asarray(self.waves[:count, :, strips] * decay.reshape(-1, 8, len(s)))
