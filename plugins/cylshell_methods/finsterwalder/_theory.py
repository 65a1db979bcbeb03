"""Eqs. (a) to (g) of Art. 124, with w outward and with loads.

Inside this module lengths are in radii and forces per length in E t, so alpha = p R and lam = k R.
"""

import math
from collections.abc import Sequence

import numpy as np

from cylshell.numerics.arcs import ArcTheory, State, quartic_roots
from cylshell.plugin import Complexes, Floats, Problem, Table

_U, _V, _W, _NX, _NS, _NXS, _MS = range(7)
_FOURTH_ROOTS_OF_MINUS_ONE = np.exp(0.25j * math.pi * np.array([1, -1, 3, -3]))


class CrossMoment(ArcTheory):
    """Mx, Mxs and Qx are zero, so statics gives every force from Ms, and the strains every displacement."""

    unknown = "the cross moment Ms"

    def __init__(self, problem: Problem, *, schorer: bool, membrane: bool) -> None:
        band = problem.bands[0]
        self.schorer, self.membrane, self.length = schorer, membrane, problem.length
        self.radius, self.thickness = problem.outline.radius or math.inf, band.thicknesses[0][0]
        self.nu, self.stretch = band.nu, band.E * self.thickness
        self.bending = (self.thickness / self.radius) ** 2 / (12 * (1 - self.nu**2))
        self.shear_stiffness = self.stretch / (2 * (1 + self.nu))
        self.settled = self.bending**-0.25 / self.radius
        # Nxs can grow without bound into a corner, as the logarithm of the distance.
        self.margin = min(self.thickness / 100, self.length / 20_000)
        # Schorer keeps only the highest derivative across in each expression; this multiplies the others.
        self.lower = 0.0 if schorer else 1.0

    def waves(self, k: Floats) -> tuple[Complexes, State]:
        lam, nu, lower = k * self.radius, self.nu, self.lower
        square = self._squared_roots(lam)
        alpha = np.asarray(-np.sqrt(square), dtype=complex)
        ms = np.full(alpha.shape, 1 / (self.stretch * self.radius), dtype=complex)
        ns = -square * ms
        nxs = -alpha * (square + lower) * ms / lam
        nx = -alpha * nxs / lam
        u = -(nx - lower * nu * ns) / lam
        v = (lower * 2 * (1 + nu) * nxs - alpha * u) / lam
        hoop = lower * (ns - nu * nx)
        # Both give w: the first cancels in short waves, and the second is 0 / 0 near alpha = ±i.
        short = np.abs(square) > 4
        from_curvature = (ms / self.bending + hoop) / np.where(short, square + lower, 1.0)
        w = np.where(short, from_curvature, hoop - alpha * v)
        return np.divide(alpha, self.radius), self._state(alpha, np.array([u, v, w, nx, ns, nxs, ms]))

    def particular(self, k: Floats, p: Complexes, load: Complexes) -> State:
        lam, alpha = k * self.radius, p * self.radius
        along_x, along_s, along_n = load[:3] * self.radius / self.stretch
        rise, free_moment = load[3], self.bending * (1 + self.nu) * load[4] * self.radius / self.thickness
        nu, lower, bending = self.nu, self.lower, 0.0 if self.membrane else self.bending
        equations: list[tuple[dict[int, Complexes | Floats | float], Complexes | float]] = [
            ({_NX: lam, _NXS: alpha}, -along_x),
            ({_NXS: -lam, _NS: alpha, _MS: -lower * alpha}, -along_s),
            ({_NS: 1.0, _MS: alpha**2}, along_n),
            ({_U: -lam, _NX: -1.0, _NS: lower * nu}, rise),
            ({_U: alpha, _V: lam, _NXS: -lower * 2 * (1 + nu)}, 0.0),
            ({_V: alpha, _W: 1.0, _NS: -lower, _NX: lower * nu}, rise),
            ({_MS: 1.0, _W: -bending * alpha**2, _V: lower * bending * alpha}, free_moment),
        ]
        matrix, sides = np.zeros((*p.shape, 7, 7), dtype=complex), np.zeros((*p.shape, 7, 1), dtype=complex)
        for row, (factors, side) in enumerate(equations):
            sides[..., row, 0] = side
            for column, factor in factors.items():
                matrix[..., row, column] = factor
        return self._state(
            alpha, np.array(np.linalg.solve(matrix, sides)[..., 0], dtype=complex).transpose(2, 0, 1)
        )

    def explain(self) -> Sequence[Table]:
        lam = math.pi * self.radius / self.length * np.arange(1.0, 6.0)[:, None]
        factors = np.concatenate(self._coefficients(lam), axis=1)
        source = "membrane theory" if self.membrane else "the same equations"
        return [
            Table(
                "Schorer's equation" if self.schorer else "The equation in the cross moment",
                ("m", "lambda", "a6", "a4", "a2", "a0"),
                [(m + 1, lam[m, 0], *row) for m, row in enumerate(factors.tolist())],
                "Ms = exp(alpha phi) sin(lambda x / R), where "
                "alpha⁸ + a6 alpha⁶ + a4 alpha⁴ + a2 alpha² + a0 = 0. "
                f"The particular solution comes from {source}.",
            )
        ]

    def _coefficients(self, lam: Floats) -> list[Floats]:
        shear = 2 * (1 + self.nu) * lam**2
        middle = [2 * (1 - lam**2), (1 - lam**2) ** 2 - shear, -shear]
        return [*(self.lower * each + 0.0 for each in middle), lam**4 / self.bending]

    def _squared_roots(self, lam: Floats) -> Complexes:
        if self.schorer:
            return np.asarray(lam * self.bending**-0.25 * _FOURTH_ROOTS_OF_MINUS_ONE)

        def characteristic(z: Complexes) -> Complexes:
            shear = 2 * (1 + self.nu) * lam**2
            return np.asarray((z * (z - lam**2 + 1)) ** 2 - shear * z * (z + 1) + lam**4 / self.bending)

        return quartic_roots(self._coefficients(lam), characteristic)

    def _state(self, alpha: Complexes, unknowns: Complexes) -> State:
        u, v, w = unknowns[:_NX] * self.radius
        nx, ns, nxs, moment = unknowns[_NX:] * self.stretch
        qs, none = alpha * moment, np.zeros_like(u)
        rotation = (alpha * w - self.lower * v) / self.radius
        return State(u, v, w, nx, ns, nxs, none, moment * self.radius, none, none, qs, rotation, nxs, ns, -qs)
