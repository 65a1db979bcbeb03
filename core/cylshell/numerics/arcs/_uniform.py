"""Harmonic zero: the part of an axial load that is uniform along x, which only shears the wall."""

import math

import numpy as np

from cylshell.numerics.arcs._loads import Pattern, gauss_rule
from cylshell.plugin import Floats, Problem, Support


class UniformShear:
    """Solves Nxs,s + X = 0 with Nxs = stiffness u,s. If nothing holds u, its mean is zero."""

    def __init__(self, problem: Problem, pattern: Pattern, stiffness: float) -> None:
        self.pattern, self.stiffness = pattern, stiffness
        self.width = width = problem.outline.segments[0].length
        self.mean = float(pattern.along.fourier(0.0).real) / problem.length
        first, second, third = self._integrals(np.array([width]))[:, 0]
        left, right = self.mean * pattern.on_edges(width)[:, 0]
        # Each row holds the factors of stiffness u(0), of Nxs(0), and of 1; the row's sum is zero.
        moved = np.array([[1, 0, 0], [1, width, -second]])
        unbalanced = np.array([[0, -1, -left], [0, 1, -first - right]])
        centred = np.array([1, width / 2, -third / width])
        springs = [_axial_spring(edge) / stiffness for edge in problem.edges]
        if problem.outline.closed:
            rows = [moved[1] - moved[0], centred]
        elif not any(springs):
            rows = [unbalanced[0], centred]
        else:
            rows = [
                move if math.isinf(spring) else force + spring * move
                for move, force, spring in zip(moved, unbalanced, springs, strict=True)
            ]
        self.start = np.linalg.solve(np.array(rows)[:, :2], -np.array(rows)[:, 2])
        self._unbalanced = unbalanced

    def support_forces(self) -> Floats:
        """Per unit length along x, on the left and on the right edge."""
        return np.asarray(self._unbalanced @ np.append(self.start, 1.0))

    def __call__(self, s: Floats) -> tuple[Floats, Floats]:
        """u and Nxs."""
        first, second, _ = self._integrals(s)
        return (self.start[0] + self.start[1] * s - second) / self.stiffness, self.start[1] - first

    def _integrals(self, s: Floats) -> Floats:
        """The load between the edges, integrated once, twice and three times from 0 to each s."""
        pattern, total = self.pattern, np.zeros((3, len(s)))
        for place, line in pattern.lines.items():
            if 0 < place < self.width:
                total += line[0] * (s >= place) * _kernels(s - place)
        spread = (pattern.start, pattern.end, pattern.frequency, pattern.constant[0], pattern.slope[0])
        for start, end, frequency, constant, slope in zip(*spread, strict=True):
            points, weights = gauss_rule(frequency * (end - start))
            covered = np.clip(s - start, 0, end - start)[:, None]
            r = covered * points
            load = ((constant + slope * r) * np.exp(1j * frequency * r)).real
            total += (covered * load * _kernels(s[:, None] - start - r)) @ weights
        return self.mean * total


def _kernels(arm: Floats) -> Floats:
    return np.array([np.ones_like(arm), arm, arm**2 / 2])


def _axial_spring(edge: Support) -> float:
    if any(movement[0] for movement in edge.fixed):
        return math.inf
    return sum(size for movement, size in edge.springs if movement[0])
