"""What a chain of plates does with loads, whatever its span. Arrays are (plates or joints, cases).

Plate k runs from joint k to joint k + 1. Loads and deflections in its plane count along s, and those across
it along n. The first and last plates are cantilevers from their inner joints.
"""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from cylshell.plugin import Floats
from cylshell_methods.hipped_plate._distribution import distribute
from cylshell_methods.hipped_plate._plates import Plate, fold


class Stage(NamedTuple):
    """One set of loads, carried to the ends by the plates.

    handed      (2, plates, cases): what the slab puts on the joints at each plate's start and end, along n.
    at_start    the part of `loads` that the joint at each plate's start brings.
    loads       p or w, the plate loads.
    shears      T at the joints, per unit of the span's bending moment under a unit load.
    equivalent  A or B: the load that would bend a plate alone as `loads` and `shears` do together.
    """

    handed: Floats
    at_start: Floats
    loads: Floats
    shears: Floats
    equivalent: Floats


class Chain:
    def __init__(self, plates: Sequence[Plate], nu: float) -> None:
        self.plates = plates
        self.start = np.array([plate.start for plate in plates])
        self.tangent = np.array([plate.tangent for plate in plates])
        self.width, self.thickness, self.modulus = np.array([(p.width, p.thickness, p.E) for p in plates]).T
        self.folds = np.array([fold(*plates[i : i + 2]) for i in range(len(plates) - 1)])
        self.slab_rigidity = self.modulus * self.thickness**3 / (12 * (1 - nu**2))
        self.slab_stiffness = (self.slab_rigidity / self.width)[1:-1]
        self.shear_stiffness = self.modulus * self.thickness * self.width
        self.beam_rigidity = self.shear_stiffness * self.width**2 / 12
        self._cot, self._cosec = (part[:, None] for part in (1 / np.tan(self.folds), 1 / np.sin(self.folds)))

    def slab_moments(self, fixed: Floats, cantilevers: Floats) -> Floats:
        """Y at the joints, from fixed-end moments (2, plates, cases) and those at the cantilevers' roots."""
        moments = np.zeros((len(self.plates) + 1, fixed.shape[2]))
        moments[[1, -2]] = cantilevers
        if len(self.plates) > 3:
            moments[1:-1] = distribute(self.slab_stiffness, fixed[:, 1:-1], cantilevers)
        return moments

    def slab_shears(self, moments: Floats) -> Floats:
        """Eq. 5."""
        return np.asarray(np.diff(moments, axis=0) / self.width[:, None])

    def carry(self, moments: Floats, simple: Floats | float = 0.0, in_plane: Floats | float = 0.0) -> Stage:
        """`simple` is what each plate would hand to its joints if it were hinged to them."""
        couple = self.slab_shears(moments)
        handed = simple + np.array([-couple, couple])
        before, after = handed[1, :-1], handed[0, 1:]
        at_start, at_end = np.zeros((2, *couple.shape))
        # Eq. 3: each joint's force is resolved along the two plates that meet there.
        at_start[1:] = -before * self._cosec - after * self._cot
        at_end[:-1] = before * self._cot + after * self._cosec
        loads = at_start + at_end + in_plane
        shears = distribute(self.shear_stiffness, self.fixed_shears(loads))
        equivalent = loads - self.width[:, None] * (shears[:-1] + shears[1:]) / 2
        return Stage(handed, at_start, loads, shears, equivalent)

    def fixed_shears(self, loads: Floats) -> Floats:
        """Eq. 15."""
        return np.array([loads / self.width[:, None]] * 2)

    def joint_movements(self, deflections: Floats) -> Floats:
        """Eqs. 18 and 19: along n, at each plate's start and end. The free edges are left at zero."""
        moved = np.zeros((2, *deflections.shape))
        before, after = deflections[:-1], deflections[1:]
        moved[0, 1:] = before * self._cosec - after * self._cot
        moved[1, :-1] = before * self._cot - after * self._cosec
        return moved

    def fixed_by_deflection(self, deflections: Floats) -> Floats:
        """Eq. 22."""
        start, end = self.joint_movements(deflections)
        moment = (6 * self.slab_rigidity / self.width**2)[:, None] * (end - start)
        return np.array([moment, -moment])

    def moments_by_deflection(self, deflections: Floats) -> Floats:
        return self.slab_moments(self.fixed_by_deflection(deflections), np.zeros((2, deflections.shape[1])))

    def edge_stresses(self, stage: Stage) -> Floats:
        """Eq. 98, at each plate's start and end, per unit of the span's bending moment."""
        width, area = self.width[:, None], (self.width * self.thickness)[:, None]
        direct, bending = -np.diff(stage.shears, axis=0) / area, 6 * stage.equivalent / (area * width)
        return np.array([direct - bending, direct + bending])
