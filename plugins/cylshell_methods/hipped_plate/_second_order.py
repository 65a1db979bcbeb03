"""Eq. A-17, for any load and end moments: a plate's thrust adds to its moment as the plate sags."""

import numpy as np

from cylshell import UnsupportedCaseError
from cylshell.plugin import Floats
from cylshell_methods.hipped_plate._slab import Slab


def struts(slab: Slab) -> list[int]:
    """The flat plates that are held at both edges."""
    return [i for i, plate in enumerate(slab.chain.plates[1:-1], 1) if not plate.on_arc]


def thrusts(slab: Slab, across: Floats) -> Floats:
    """S: each plate's mean compression, (slices, plates), from Ns at the nodes."""
    return np.asarray(-(across * slab.panels.weights) @ slab.member.T / slab.chain.width)


def buckling_ratios(slab: Slab, across: Floats) -> Floats:
    chain = slab.chain
    return np.asarray(thrusts(slab, across) * chain.width**2 / (np.pi**2 * chain.slab_rigidity))


def check_stable(slab: Slab, across: Floats) -> None:
    ratios = buckling_ratios(slab, across).max(axis=0)
    for i in struts(slab):
        if ratios[i] >= 1:
            raise UnsupportedCaseError(
                "hipped-plate",
                f"the thrust across {slab.chain.plates[i].name} is {ratios[i]:.3g} times its buckling load "
                "as a pin-ended strut, so `second_order` has no answer",
            )


def added(slab: Slab, across: Floats, moment: Floats) -> Floats:
    """What w, Ms and Qs gain, (3, slices, nodes). The joints and their moments stay as they were."""
    gains, thrust, first_order = np.zeros((3, *moment.shape)), thrusts(slab, across), slab.sag(moment)[0]
    for i in struts(slab):
        nodes = np.flatnonzero(slab.plate == i)
        unit = np.equal.outer(nodes, np.arange(len(slab.plate))).astype(float)
        flexibility = slab.sag(unit)[0][:, nodes].T
        matrices = np.eye(len(nodes)) + thrust[:, i, None, None] * flexibility
        sag = np.linalg.solve(matrices, first_order[:, nodes, None])[..., 0]
        gains[0][:, nodes], gains[1][:, nodes] = sag - first_order[:, nodes], -thrust[:, i, None] * sag
    gains[2] = slab.panels.slope(gains[1])
    return gains
