"""The conditions at an arc's two edges, or at a tube's seam."""

import math
from collections.abc import Iterator
from typing import NamedTuple

import numpy as np

from cylshell.plugin import Complexes, Floats, Problem, Stringer, Support

# The direction in which the left and the right edge look, along s.
OUTWARD = (-1.0, 1.0)


class Restraint(NamedTuple):
    """It holds back one `strain`, a combination of an edge's four movements, of shape (harmonics, 4).

    `force` is None for a support or spring; for a beam, its number and the row in BEAM_FORCES.
    """

    side: int
    strain: Floats
    flexibility: float
    force: tuple[int, int] | None = None


def restraints_of(problem: Problem, k: Floats) -> list[Restraint]:
    found, everywhere = [], np.ones((len(k), 1))
    for side, edge in enumerate(problem.edges):
        found += [Restraint(side, everywhere * movement, 0.0) for movement in edge.fixed]
        elastic = [Restraint(side, everywhere * movement, 1 / size) for movement, size in edge.springs]
        for number, beam in enumerate(problem.beams):
            if bool(beam.s) == bool(side):
                angle = float(problem.outline.segments[0].angle(beam.s))
                elastic += [
                    Restraint(side, strain, 1 / rigidity, (number, row))
                    for row, (strain, rigidity) in enumerate(_beam_strains(beam, angle, k[:, None]))
                    if rigidity
                ]
        found += _unheld(elastic, edge)
    return found


def _beam_strains(beam: Stringer, angle: float, k: Floats) -> list[tuple[Floats, float]]:
    """Its stretch, two curvatures and twist, each with its rigidity."""
    cos, sin, (dy, dz) = math.cos(angle), math.sin(angle), beam.offset
    u, uy, uz, turn = np.array([[1, 0, 0, 0], [0, cos, sin, 0], [0, -sin, cos, 0], [0, 0, 0, 1]])
    return [
        (-k * u + k**2 * (dy * uy + dz * uz), beam.E * beam.area),
        (-(k**2) * (uz + dy * turn), beam.E * beam.Iy),
        (-(k**2) * (uy - dz * turn), beam.E * beam.Iz),
        (k * turn, beam.G * beam.J),
    ]


def _unheld(elastic: list[Restraint], edge: Support) -> Iterator[Restraint]:
    """Without the movements that the support fixes, where a stiff beam would only magnify round-off."""
    fixed = np.array(edge.fixed).reshape(-1, 4)
    free = np.eye(4) - fixed.T @ fixed
    for restraint in elastic:
        strain = restraint.strain @ free
        noise = 1e-14 * np.abs(restraint.strain[:, 1:3]).max(axis=1, keepdims=True)
        strain[:, 1:3] *= np.abs(strain[:, 1:3]) > noise
        if strain.any():
            yield restraint._replace(strain=strain)


class EdgeEquations:
    """Factored once for all loads. The unknowns are the eight waves' sizes and the restraints' forces.

    Solving for those forces, not eliminating them, keeps the wall's share from being lost beside a beam's,
    which grows as k**4.
    """

    def __init__(self, problem: Problem, k: Floats, ends: Complexes) -> None:
        """`ends` has the shape (2, harmonics, 8, 8): each wave's movements and forces at each edge."""
        self.closed, self.restraints = problem.outline.closed, restraints_of(problem, k)
        rows = self._rows(ends)
        matrix = np.zeros((len(k), rows.shape[1], rows.shape[1]), dtype=complex)
        matrix[:, :, :8] = rows
        largest = np.abs(rows).max(axis=2)
        self.units = np.ones(largest.shape)
        for i, (side, strain, flexibility, _) in enumerate(self.restraints, start=8):
            balance = slice(4 * side, 4 * side + 4)
            matrix[:, balance, i], matrix[:, i, i] = strain, -flexibility
            self.units[:, i] = 1 / (np.abs(strain) / largest[:, balance]).max(axis=1)
        matrix *= self.units[:, None, :]
        self.scales = 1 / np.abs(matrix).max(axis=2)
        self.matrix = matrix * self.scales[:, :, None]
        self.inverse = np.linalg.inv(self.matrix)

    def solve(self, ends: Complexes, loads: Floats) -> tuple[Complexes, Floats]:
        """The waves and forces that complete a solution with these `ends`, of shape (2, harmonics, 8).

        `loads`, of shape (2, 4), act on the edges themselves.
        """
        lack = -self._rows(ends[..., None])[..., 0]
        if self.closed:
            lack[:, 4:] += loads.sum(axis=0)
        else:
            lack[:, :8] += loads.ravel()
        lack = (self.scales * lack)[..., None]
        found = self.inverse @ lack
        # An inverse alone leaves a residual as large as the condition number allows.
        found += self.inverse @ (lack - self.matrix @ found)
        unknowns = self.units * found[..., 0]
        return unknowns[:, :8], unknowns[:, 8:].real

    def _rows(self, ends: Complexes) -> Complexes:
        if self.closed:
            return np.asarray(ends[1] - ends[0])
        forces = [sign * end[:, 4:] for sign, end in zip(OUTWARD, ends, strict=True)]
        strains = [each.strain[:, None, :] @ ends[each.side, :, :4] for each in self.restraints]
        return np.concatenate(forces + strains, axis=1)
