"""What a theory supplies."""

from abc import ABC, abstractmethod
from collections.abc import Callable, Sequence
from typing import NamedTuple

import numpy as np

from cylshell.plugin import Complexes, Floats, Table


class State(NamedTuple):
    """Amplitudes of a solution that varies as exp(p s), in one harmonic of wavenumber k.

    u, Nxs, Mxs, Qx and along_x go with cos(k x), and the rest with sin(k x). The last four are what an edge
    feels: its rotation, and the forces on a cut that looks along +s, which work through u, v and w.
    """

    u: Complexes
    v: Complexes
    w: Complexes
    Nx: Complexes
    Ns: Complexes
    Nxs: Complexes
    Mx: Complexes
    Ms: Complexes
    Mxs: Complexes
    Qx: Complexes
    Qs: Complexes
    rotation: Complexes
    along_x: Complexes
    along_s: Complexes
    along_n: Complexes


def rows_of(*names: str) -> list[int]:
    return [State._fields.index(name) for name in names]


# An edge's four movements, then the four forces that work through them.
EDGE_ROWS = rows_of("u", "v", "w", "rotation", "along_x", "along_s", "along_n", "Ms")
COSINE_ROWS = rows_of("u", "Nxs", "Mxs", "Qx")
ODD_ROWS = rows_of("v", "Nxs", "Mxs", "Qs", "rotation", "along_x", "along_n")


class ArcTheory(ABC):
    """A shell theory's equations for one harmonic. `k` always has the shape (harmonics, 1).

    unknown          the name of the function whose constants are reported.
    shear_stiffness  Nxs over du/ds, which alone carries the part of an axial load that is uniform along x.
    settled          a wavenumber past which the response varies smoothly with k: about the inverse of the
                     shortest length over which a disturbance dies away along x.
    margin           for a theory whose forces can be unbounded at a diaphragm or at a load's edge. Within
                     this distance along x, values are continued in a straight line from outside it.
    """

    unknown: str
    shear_stiffness: float
    settled: float
    margin: float = 0.0

    @abstractmethod
    def waves(self, k: Floats) -> tuple[Complexes, State]:
        """The four roots p with a negative real part, and the unloaded state of each, for `unknown` = 1."""

    @abstractmethod
    def particular(self, k: Floats, p: Complexes, load: Complexes) -> State:
        """A solution for `load` times exp(p s). It must be analytic in p.

        The rows of `load` are the forces along x, s and n, then the two parts of `Loading.heat`.
        """

    def explain(self) -> Sequence[Table]:
        """The theory's own working, which goes before that of the edges."""
        return ()


def quartic_roots(coefficients: Sequence[Floats], value: Callable[[Complexes], Complexes]) -> Complexes:
    """The roots of z**4 + c[0] z**3 + ... + c[3], of shape (count, 4); each c has the shape (count, 1).

    Coefficients cannot part two close roots, so they give only the start. `value` is the same quartic in a
    form that does not cancel, and Weierstrass's iteration on it finishes them.
    """
    companion = np.zeros((len(coefficients[0]), 4, 4))
    companion[:, 0] = -np.concatenate(coefficients, axis=1)
    companion[:, [1, 2, 3], [0, 1, 2]] = 1
    # The nudge lets a conjugate pair become two real roots, and the other way round.
    roots: Complexes = np.linalg.eigvals(companion) * (1 + 1e-9 * np.exp(1j * np.arange(1, 5)))
    for _ in range(60):
        step = value(roots) / (roots[:, :, None] - roots[:, None, :] + np.eye(4)).prod(axis=2)
        roots = roots - step
        if (np.abs(step) <= 4e-15 * np.abs(roots)).all():
            break
    return roots
