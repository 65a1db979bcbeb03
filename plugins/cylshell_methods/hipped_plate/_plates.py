"""The section as a chain of flat plates. Points and directions in it are complex numbers, y + i z."""

import cmath
import math
from itertools import pairwise

from attrs import evolve, frozen

from cylshell.plugin import Problem, Segment, Stringer

# Neighbours that turn through less than this, in radians, are one plate typed to a few digits.
COPLANAR = 1e-3

# Skjelbreia's limit, in degrees. Below it the answer is a small difference of large stages.
LEAST_FOLD = 10.0


class ChainError(ValueError):
    """Why the section is no chain of plates."""


@frozen
class Plate:
    """A flat stretch of the wall, the chord of a stretch of an arc, or the edge beam numbered `beam`.

    `first` is the (segment, s) at which its stretch of the wall starts.
    """

    name: str
    start: complex
    end: complex
    thickness: float
    E: float
    first: tuple[int, float] = (0, 0.0)
    on_arc: bool = False
    beam: int | None = None

    @property
    def width(self) -> float:
        return abs(self.end - self.start)

    @property
    def tangent(self) -> complex:
        return (self.end - self.start) / self.width


def fold(before: Plate, after: Plate) -> float:
    """The angle that the section turns through at a joint, in radians, clockwise."""
    return cmath.phase(before.tangent / after.tangent)


def plates_of(problem: Problem, facet_angle: float) -> list[Plate]:
    band, plates = problem.bands[0], list[Plate]()
    for number, segment in enumerate(problem.outline.segments):
        for plate in _facets(number, segment, band.thicknesses[number][0], band.E, facet_angle):
            if plates and abs(fold(plates[-1], plate)) < COPLANAR:
                plates[-1] = _merged(plates[-1], plate)
            else:
                plates.append(plate)
    left, right = plates[0].start, plates[-1].end
    for number, beam in enumerate(problem.beams):
        if sum(other.joint == beam.joint for other in problem.beams) > 1:
            raise ChainError("it takes only one beam on each edge")
        width, reach = _as_plate(beam)
        ends = (left + reach, left) if beam.joint == 0 else (right, right + reach)
        plate = Plate(beam.source, *ends, width, beam.E, beam=number)
        plates.insert(0 if beam.joint == 0 else len(plates), plate)
    for before, after in pairwise(plates):
        if abs(math.sin(fold(before, after))) < COPLANAR / 2:
            raise ChainError(
                f"{before.name} and {after.name} lie in one plane, so neither supports the other"
            )
    return plates


def _facets(number: int, segment: Segment, thickness: float, modulus: float, angle: float) -> list[Plate]:
    turn = math.degrees(abs(segment.curvature) * segment.length)
    sides = max(1, min(int(turn / angle + 0.5 + 1e-6), int(turn / LEAST_FOLD + 1e-6)))
    marks = [segment.length * i / sides for i in range(sides + 1)]
    corners = [complex(y, z) for y, z in zip(*segment.position(marks), strict=True)]
    names = [f"segment {number}" + (f", side {i + 1}" if sides > 1 else "") for i in range(sides)]
    return [
        Plate(name, start, end, thickness, modulus, (number, s), bool(segment.curvature))
        for name, (start, end), s in zip(names, pairwise(corners), marks, strict=False)
    ]


def _merged(before: Plate, after: Plate) -> Plate:
    if before.thickness != after.thickness or before.on_arc or after.on_arc:
        raise ChainError(
            f"{before.name} and {after.name} lie in one plane, "
            "and only flat neighbours of one thickness can act as one plate"
        )
    return evolve(before, end=after.end, name=f"{before.name.split(' to ')[0]} to {after.first[0]}")


def _as_plate(beam: Stringer) -> tuple[float, complex]:
    """Its thickness, and the way from the shell's edge to its own free edge."""
    if beam.rectangle is not None:
        (width, depth), (dy, dz) = beam.rectangle, beam.offset
        if abs(dy) <= 1e-6 * depth and math.isclose(2 * abs(dz), depth, rel_tol=1e-6):
            return width, 2j * dz
    raise ChainError(
        f"{beam.source} is not a plate: give it `width` and `depth`, "
        "and join it to the shell at the middle of its top or bottom face"
    )
