"""Eqs. 305 to 311 of Art. 125, with w outward and lengths in place of angles."""

import math
from collections.abc import Sequence

import numpy as np

from cylshell.numerics.arcs import ArcTheory, State
from cylshell.plugin import Complexes, Floats, Problem, Table
from cylshell_methods.vlasov._double_series import double_series

_FOURTH_ROOTS_OF_MINUS_ONE = np.exp(0.25j * math.pi * np.array([1, -1, 3, -3]))


class StressFunction(ArcTheory):
    """F obeys D Δ⁴F + (E t / R²) F,xxxx = 0, and w = ΔΔF. In one harmonic Δ is p² - k²."""

    unknown = "the stress function F"

    def __init__(self, problem: Problem, *, reciprocal: bool) -> None:
        band = problem.bands[0]
        self.problem, self.reciprocal = problem, reciprocal
        self.radius, self.thickness, self.nu = (
            problem.outline.radius or math.inf,
            band.thicknesses[0][0],
            band.nu,
        )
        self.stretch = band.E * self.thickness
        self.bending = self.stretch * self.thickness**2 / (12 * (1 - self.nu**2))
        self.shear_stiffness = self.stretch / (2 * (1 + self.nu))
        self.wavenumber = (self.stretch / (self.bending * self.radius**2)) ** 0.25
        self.settled = self.wavenumber

    def waves(self, k: Floats) -> tuple[Complexes, State]:
        laplacian = k * self.wavenumber * _FOURTH_ROOTS_OF_MINUS_ONE
        p = -np.sqrt(k**2 + laplacian)
        return p, self._state(k, p, laplacian, self._in_plane(k, p), laplacian**2, 0.0)

    def particular(self, k: Floats, p: Complexes, load: Complexes) -> State:
        """The wall is first held flat, as a sheet. The pressure that holds it is then released through F."""
        along_x, along_s, along_n, rise, difference = load
        laplacian = p**2 - k**2
        sheet = self._sheet(k, p, laplacian, along_x, along_s, rise)
        thermal = self.bending * (1 + self.nu) * difference / self.thickness
        pressure = along_n - sheet[3] / self.radius - laplacian * thermal
        f = pressure / (self.bending * laplacian**4 + self.stretch * k**4 / self.radius**2)
        return self._state(k, p, laplacian, sheet + f * self._in_plane(k, p), laplacian**2 * f, thermal)

    def explain(self) -> Sequence[Table]:
        constants = Table(
            "The stress function",
            ("E t", "D", "c² = t² / 12 R²", "(1 - nu²) / c²"),
            [
                (
                    self.stretch,
                    self.bending,
                    (self.thickness / self.radius) ** 2 / 12,
                    (self.wavenumber * self.radius) ** 4,
                )
            ],
            "F = exp(alpha phi) sin(lambda x / R), where (alpha² - lambda²)⁴ + lambda⁴ (1 - nu²) / c² = 0. "
            "Then w = ΔΔF, with Δ taken in x and s.",
        )
        return (constants, *double_series(self.problem, self))

    def _in_plane(self, k: Floats, p: Complexes) -> Complexes:
        """u, v, Nx, Ns and Nxs for F = 1 (eqs. 306 and 309)."""
        nu, force = self.nu, self.stretch * k**2
        rows = (
            k * (p**2 + nu * k**2),
            p * ((2 + nu) * k**2 - p**2),
            -force * p**2,
            force * k**2 + 0 * p,
            force * k * p,
        )
        return np.array(rows) / self.radius

    def _sheet(
        self,
        k: Floats,
        p: Complexes,
        laplacian: Complexes,
        along_x: Complexes,
        along_s: Complexes,
        rise: Complexes,
    ) -> Complexes:
        """The same five from the first two of eqs. 305, with w = 0."""
        nu, stiffness = self.nu, self.stretch / (1 - self.nu**2)
        shear, coupling = (1 - nu) / 2, (1 + nu) / 2 * k * p
        x, s = along_x / stiffness - (1 + nu) * k * rise, along_s / stiffness - (1 + nu) * p * rise
        u = (coupling * s - (p**2 - shear * k**2) * x) / (shear * laplacian**2)
        v = ((k**2 - shear * p**2) * s - coupling * x) / (shear * laplacian**2)
        axial, hoop = -k * u - rise, p * v - rise
        forces = (axial + nu * hoop, hoop + nu * axial, shear * (p * u + k * v))
        return np.array([u, v, *(stiffness * force for force in forces)])

    def _state(
        self,
        k: Floats,
        p: Complexes,
        laplacian: Complexes,
        in_plane: Complexes,
        w: Complexes,
        thermal: Complexes | float,
    ) -> State:
        """Adds the moments and shears of eqs. 310 and 311, and the edge's rotation and forces of Art. 126."""
        u, v, nx, ns, nxs = in_plane
        nu, bent = self.nu, self.bending * w
        mx, ms, mxs = (
            (nu * p**2 - k**2) * bent + thermal,
            (p**2 - nu * k**2) * bent + thermal,
            (1 - nu) * k * p * bent,
        )
        moment_sum = laplacian * bent + thermal
        qx, qs = k * moment_sum, p * moment_sum
        hoop = ns + ms / self.radius if self.reciprocal else ns
        return State(
            u, v, w, nx, ns, nxs, mx, ms, mxs, qx, qs, p * w - v / self.radius, nxs, hoop, k * mxs - qs
        )
