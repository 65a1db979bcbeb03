"""A barrel in Okamoto's terms (his section 2)."""

import math
from typing import Self

import numpy as np
from attrs import frozen

from cylshell.plugin import Floats, Problem

# Eq. 12 serves while the terms that it alters are less than this share of the last term of eq. 11.
# His own example has 0.064.
MOST_MISFIT = 0.07


@frozen
class Wall:
    """Per unit width, D in stretching and K in bending. Nxs = Dxs gamma / 2, and Mxs = Kxs w,xs."""

    radius: float
    thickness: float
    Dx: float
    Ds: float
    Dxs: float
    Kx: float
    Ks: float
    Kxs: float

    @classmethod
    def of(cls, problem: Problem) -> Self:
        """Each way, ribs and wall bend about their common centroid. Nothing couples one strain to another."""
        band = problem.bands[0]
        c = band.rigidity(0, 0.0).tolist()
        # Stretched one way, the wall is free to narrow the other way.
        narrowing = 1 - c[0][1] ** 2 / (c[0][0] * c[1][1])
        stretch = (c[0][0] * narrowing, c[1][1] * narrowing, 2 * c[2][2])
        bending = (c[3][3] - c[0][3] ** 2 / c[0][0], c[4][4] - c[1][4] ** 2 / c[1][1], 2 * c[5][5])
        return cls(problem.outline.radius or math.inf, band.thicknesses[0][0], *stretch, *bending)

    @property
    def ratios(self) -> tuple[float, float, float, float]:
        """His d_x, d_phi, k_x and k_phi."""
        return self.Dx / self.Dxs, self.Ds / self.Dxs, self.Kx / self.Kxs, self.Ks / self.Kxs

    @property
    def spread(self) -> float:
        """(d_x + 1 / k_phi) / 2, the factor of lambda² in eq. 12."""
        return (self.Dx / self.Dxs + self.Kxs / self.Ks) / 2

    @property
    def wavenumber(self) -> float:
        """Eq. 12 is (p² - spread k²)⁴ + (wavenumber k)⁴ = 0."""
        return float((self.Dx / (self.Ks * self.radius**2)) ** 0.25)

    @property
    def surplus(self) -> tuple[float, float, float]:
        """Eq. 11 less eq. 12 is k⁸ (e2 y² + e1 y + e0), where y = p² / k² - spread. These are e2, e1, e0."""
        dx, ds, kx, ks = self.ratios
        half_gap = (dx - 1 / ks) / 2
        stretch, bending = half_gap**2 + dx / ds - dx**2, half_gap**2 + (kx * ks - 1) / ks**2
        return stretch + bending - 4 * half_gap**2, 2 * half_gap * (stretch - bending), stretch * bending

    def misfit(self, k: Floats | float) -> Floats:
        """A bound on that difference at the roots of eq. 12, over the last term."""
        ratio = np.asarray(k) / self.wavenumber
        return np.asarray(sum(abs(e) * ratio**power for power, e in enumerate(self.surplus, start=2)))

    @property
    def highest_approximate(self) -> float:
        """The k at which the misfit reaches MOST_MISFIT, or at which p is no longer large beside k."""
        if self.misfit(self.wavenumber) <= MOST_MISFIT:
            return self.wavenumber
        roots = np.roots([*map(abs, self.surplus[::-1]), 0.0, -MOST_MISFIT])
        return self.wavenumber * float(roots[(roots.real > 0) & (roots.imag == 0)].real.min())
