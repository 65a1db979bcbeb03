"""The exact solution across the arc, for all harmonics at once."""

import numpy as np
from numpy.typing import NDArray

from cylshell.numerics.arcs._edges import EdgeEquations
from cylshell.numerics.arcs._loads import Pattern
from cylshell.numerics.arcs._theory import EDGE_ROWS, ODD_ROWS, ArcTheory, State
from cylshell.plugin import BEAM_FORCES, METHOD_FIELDS, Complexes, Floats, Problem

Strips = NDArray[np.intp]

_FIELDS = len(METHOD_FIELDS)
_MIRROR = np.where(np.isin(np.arange(len(State._fields)), ODD_ROWS), -1.0, 1.0)[:, None]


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
        """The waves that leave a line both ways to make given jumps in the edge rows: (harmonics, 8, lines)."""
        scales = 1 / np.abs(self.edge_shapes).max(axis=2, keepdims=True)
        waves = np.linalg.solve(scales * self.edge_shapes, scales * jumps)
        waves[:, 4:] *= -1
        return np.asarray(waves, dtype=complex)


class Profile:
    """The response across the arc to one pattern, for a unit coefficient in every harmonic."""

    def __init__(self, arc: Arc, pattern: Pattern) -> None:
        self.arc, self.pattern = arc, pattern
        self.breaks = np.array(sorted({0.0, arc.width, *pattern.start, *pattern.end, *pattern.lines}))
        self.particular = self._particular()
        strips = np.arange(len(self.breaks) - 1)
        tips = self._spread(np.append(self.breaks[:-1], self.breaks[1:]), np.tile(strips, 2), EDGE_ROWS)
        starts, ends = tips[..., : len(strips)], tips[..., len(strips) :]
        # Of shape (harmonics, 8, strips); each wave is measured where it enters its strip.
        self.waves = self._from_breaks(ends[..., :-1] - starts[..., 1:])
        free = arc.edge_shapes @ self._travelled(self.breaks[[0, -1]], strips[[0, -1]])
        self.unheld = np.array([free[..., 0] + starts[..., 0], free[..., 1] + ends[..., -1]])
        self.edge_loads = np.array([pattern.lines.get(s, np.zeros(4)) for s in (0.0, arc.width)])
        self.constants, self.forces = arc.equations.solve(self.unheld, self.edge_loads)
        roots = arc.roots[:, :, None]
        self.waves[:, :4] += self.constants[:, :4, None] * np.exp(roots * self.breaks[:-1])
        self.waves[:, 4:] += self.constants[:, 4:, None] * np.exp(roots * (arc.width - self.breaks[1:]))

    def fields(self, s: Floats, count: int) -> Floats:
        """Shape (fields, count, len(s)), for the first `count` harmonics."""
        strips = np.searchsorted(self.breaks[1:-1], s, side="right")
        waves = self.arc.shapes[:count, :_FIELDS] @ self._travelled(s, strips, count)
        return np.asarray((waves.real + self._spread(s, strips, slice(_FIELDS), count)).swapaxes(0, 1))

    def beam_forces(self, number: int, count: int) -> Floats:
        """Shape (len(BEAM_FORCES), count)."""
        forces = np.zeros((len(BEAM_FORCES), count))
        for restraint, force in zip(self.arc.equations.restraints, self.forces[:count].T, strict=True):
            if restraint.force and restraint.force[0] == number:
                forces[restraint.force[1]] = force
        (dy, dz), (stretch, vertical, sideways) = self.arc.problem.beams[number].offset, forces[:3]
        forces[4:] = self.arc.k[:count] * np.array([sideways - dy * stretch, vertical - dz * stretch])
        return forces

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
        basis = acting * np.exp(1j * pattern.frequency[:, None] * r)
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
