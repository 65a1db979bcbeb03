"""Okamoto's eqs. 1 to 12, with loads, and with lengths in place of angles."""

from collections.abc import Sequence

import numpy as np

from cylshell.numerics.arcs import ArcTheory, State, quartic_roots
from cylshell.plugin import Complexes, Floats, Problem, Table
from cylshell_methods.anisotropic_equivalent import _tables
from cylshell_methods.anisotropic_equivalent._transformation import (
    approximate_roots,
    completed,
    direct_wave,
    transformed_waves,
    wave,
)
from cylshell_methods.anisotropic_equivalent._wall import Wall

# A wall that is isotropic in stretching, or in bending, has two roots that merge in short waves.
# An anisotropy far below any tolerance keeps them apart.
_PARTED = (1e-11, 3e-11)


class AnisotropicShell(ArcTheory):
    """The long harmonics take the chosen route. Where eq. 12 no longer stands for eq. 11, that is solved."""

    unknown = "the deflection w"

    def __init__(self, problem: Problem, route: str) -> None:
        self.problem, self.route = problem, route
        self.wall = wall = Wall.of(problem)
        self.shear_stiffness = wall.Dxs / 2
        self.limit = 0.0 if route == "exact" else wall.highest_approximate
        edge_effect = (wall.Ds / (wall.Kx * wall.radius**2)) ** 0.25
        self.settled = max(edge_effect, 1.2 * self.limit)

    def waves(self, k: Floats) -> tuple[Complexes, State]:
        long = k[:, 0] <= self.limit
        roots = np.zeros((len(k), 4), dtype=complex)
        states = np.zeros((len(State._fields), len(k), 4), dtype=complex)
        for chosen, solve in ((long, self._approximate_waves), (~long, self._exact_waves)):
            if chosen.any():
                roots[chosen], states[:, chosen] = solve(k[chosen])
        return roots, State(*states)

    def particular(self, k: Floats, p: Complexes, load: Complexes) -> State:
        """Of eqs. 8 as they stand: the wall is held flat, and the pressure that holds it is then released."""
        wall, (along_x, along_s, along_n, rise, difference) = self.wall, load
        stretching, bending = self._operators(k, p**2 / k**2 - 1)
        sheet = self._sheet(k, p, along_x - wall.Dx * k * rise, along_s - wall.Ds * p * rise)
        sheet[3:5] -= np.array([wall.Dx * rise, wall.Ds * rise])[:, None]
        thermal = (wall.Kx * difference / wall.thickness, wall.Ks * difference / wall.thickness)
        pressure = along_n - sheet[4] / wall.radius + k**2 * thermal[0] - p**2 * thermal[1]
        size = pressure / (stretching * bending + k**4 / wall.radius**2)
        released = wave(wall, k, p, stretching * size, -(k**2) / wall.radius * size)
        return completed(wall, k, p, sheet + np.array(released[:6]), thermal)

    def explain(self) -> Sequence[Table]:
        return list(_tables.working(self.problem, self, self.route, self.limit))

    def _approximate_waves(self, k: Floats) -> tuple[Complexes, Complexes]:
        if self.route != "direct":
            return transformed_waves(self.wall, k, simplified=self.route == "simplified")
        roots = approximate_roots(self.wall, k)
        return roots, np.array(direct_wave(self.wall, k, roots))

    def _exact_waves(self, k: Floats) -> tuple[Complexes, Complexes]:
        """Eq. 11, solved for z = p² / k² - 1, which keeps its digits where the roots crowd round k."""
        wall = self.wall
        (a, b), (c, d) = self._squares()
        last = (wall.wavenumber / k) ** 4
        product = np.convolve([1, 2 * a, a**2 + b], [1, 2 * c, c**2 + d])
        z = quartic_roots(
            [*(np.full(k.shape, each) for each in product[1:4]), product[4] + last],
            lambda z: ((z + a) ** 2 + b) * ((z + c) ** 2 + d) + last,
        )
        p = np.asarray(-k * np.sqrt(z + 1), dtype=complex)
        stretching, bending = self._operators(k, z)
        # Either of eqs. 8 gives the stress function; an operator near zero has lost its digits.
        by_equilibrium = np.abs(bending / wall.Ks) > np.abs(stretching * wall.Dx)
        by_strains = -(k**2) / (wall.radius * np.where(by_equilibrium, 1.0, stretching))
        stress = np.where(by_equilibrium, wall.radius * bending / k**2, by_strains)
        return p, np.array(wave(wall, k, p, 1.0, stress))

    def _squares(self) -> list[tuple[float, float]]:
        """Each operator of eqs. 8 is a multiple of (z + a)² + b. These are its a and b."""
        dx, ds, kx, ks = self.wall.ratios
        squares = [(1 - dx, dx * (1 / ds - dx)), (1 - 1 / ks, (kx - 1 / ks) / ks)]
        return [(a, b if abs(b) > least else least) for (a, b), least in zip(squares, _PARTED, strict=True)]

    def _operators(self, k: Floats, z: Complexes) -> tuple[Complexes, Complexes]:
        """The operator on the stress function in eq. 8a, and that on w in eq. 8b."""
        stretching, bending = (k**4 * ((z + a) ** 2 + b) for a, b in self._squares())
        return stretching / self.wall.Dx, bending * self.wall.Ks

    def _sheet(self, k: Floats, p: Complexes, along_x: Complexes, along_s: Complexes) -> Complexes:
        """u, v, w, Nx, Ns and Nxs from eqs. 1, 2, 4a and 4b, with w = 0."""
        wall, shear = self.wall, self.wall.Dxs / 2
        axial, hoop, both = wall.Dx * k**2 - shear * p**2, shear * k**2 - wall.Ds * p**2, shear * k * p
        determinant = axial * hoop + both**2
        u, v = (
            (hoop * along_x + both * along_s) / determinant,
            (axial * along_s - both * along_x) / determinant,
        )
        return np.array([u, v, 0 * u, -wall.Dx * k * u, wall.Ds * p * v, shear * (p * u + k * v)])
