"""Skjelbreia's procedure, section 3:4, for all loadings at once.

A case is one span of one loading. Spans act on each other through the plates' moments over the diaphragms,
so the correction loads of all spans are found together.
"""

import numpy as np

from cylshell.numerics.beams import Panels, solve_beam
from cylshell.plugin import Floats, Problem
from cylshell_methods.hipped_plate._chain import Chain
from cylshell_methods.hipped_plate._slab import Slab


class Spans:
    """A beam of unit rigidity under a unit load on each span in turn: first uniform, then a half sine.

    `uniform` and `sine` are the deflections at the middle of each span (rows) under each of those loads.
    """

    def __init__(self, problem: Problem, order: int) -> None:
        x = np.array([end.x for end in problem.ends], dtype=float)
        self.count, self.middles = len(x) - 1, (x[:-1] + x[1:]) / 2
        self.panels = panels = Panels([x], order + 4)
        on_span = (x[:-1, None] < panels.middle) & (panels.middle < x[1:, None])
        wave = np.sin(np.pi * (panels.at - x[:-1, None]) / np.diff(x)[:, None])
        self.load = np.concatenate([on_span, on_span * wave])
        loads = np.zeros((2, 2, *self.load.shape))
        loads[0, 1] = self.load
        self.beam = solve_beam(panels, problem.ends, loads)
        self.uniform, self.sine = np.split(panels.read(self.beam.deflection, self.middles).T, 2, axis=1)
        # Eq. 92: the uniform loads that deflect the middles as much as the half sines do.
        self.gamma: Floats = np.linalg.solve(self.uniform, self.sine)


class Procedure:
    """`applied` is the stage with one prime in the thesis, and `correction` the one with two."""

    def __init__(self, problem: Problem, chain: Chain, order: int, *, hinged: bool) -> None:
        self.problem, self.chain, self.hinged = problem, chain, hinged
        self.slab, self.spans = Slab(problem, chain, order), Spans(problem, order)
        self.load = self.slab.loads()
        self.held = self.slab.held(self.load)
        self.applied = chain.carry(self.held.moments, self.held.simple, self.slab.totals(self.load.in_plane))

        # Eq. 105 and eq. 107, with the joints' moments as the unknowns in place of their couples Q.
        self.moments_per_load = chain.moments_by_deflection(np.diag(1 / chain.beam_rigidity))
        self.loads_per_moment = chain.carry(np.eye(len(chain.plates) + 1)).equivalent
        self.corrections, self.round_off = np.zeros_like(self.held.moments), 0.0
        if not hinged and len(chain.plates) > 3:
            self.corrections[2:-2] = self._solve_corrections()
        self.correction = chain.carry(self.corrections)

        # Eq. 91, then eq. 90 per unit of a span's deflection under a uniform load.
        self.equivalent = self.applied.equivalent + self.mixed(self.spans.gamma, self.correction.equivalent)
        self.deflections = self.equivalent / chain.beam_rigidity[:, None]
        self.turning_moments = self.mixed(np.linalg.inv(self.spans.uniform), self.corrections)

    def mixed(self, influence: Floats, values: Floats) -> Floats:
        """Applies a matrix over the spans to every loading of (rows, cases)."""
        return np.asarray(values.reshape(-1, self.spans.count) @ influence.T).reshape(values.shape)

    def equations(self) -> tuple[Floats, Floats]:
        """For Y'' at midspan, by joint and then by span, with a column on the right for each loading."""
        stiffness = self.moments_per_load[2:-2]
        feedback = np.kron(stiffness @ self.loads_per_moment[:, 2:-2], self.spans.sine)
        free = self.mixed(self.spans.uniform, stiffness @ self.applied.equivalent)
        right = free.reshape(len(free), -1, self.spans.count).swapaxes(1, 2).reshape(len(feedback), -1)
        return np.eye(len(feedback)) - feedback, right

    def _solve_corrections(self) -> Floats:
        matrix, right = self.equations()
        self.round_off = float(np.finfo(float).eps * np.linalg.cond(matrix, 1))
        solved = np.linalg.solve(matrix, right).reshape(-1, self.spans.count, right.shape[1])
        return np.asarray(solved.swapaxes(1, 2).reshape(len(solved), -1), dtype=float)
