"""The equivalent isotropic shell (section 5) and similar shells (section 7)."""

import math
from numbers import Real

from attrs import frozen

from cylshell import Case, CaseError, UnsupportedCaseError
from cylshell.plugin import Feature, Problem, prepare
from cylshell_methods.anisotropic_equivalent._wall import Wall


@frozen
class Dimensions:
    """Of an isotropic barrel, in the case's units. `angle` is the whole opening, in degrees."""

    radius: float
    angle: float
    length: float
    thickness: float


@frozen
class Similarity:
    """A `model` whose results, each times its entry in `factors`, are the prototype's.

    The model's loads are the prototype's over their own factors: "pressure" along n, "traction" along x or s,
    and "point_force" along n. `c` is the model's angle over the prototype's.
    """

    model: Dimensions
    c: float
    factors: dict[str, float]


def equivalent_shell(case: Case) -> Dimensions:
    """The isotropic barrel of the same radius and angle whose edge disturbances die away alike (eq. 27)."""
    return equivalent_of(_barrel(case))


def similarity(
    case: Case, *, radius: float, angle: float | None = None, E: float | None = None
) -> Similarity:
    """A model of this radius, angle and modulus, with the case as its prototype (eqs. 39 and 41).

    The angle and modulus default to the case's. The model must keep the case's ratios of rigidity.
    """
    for key, value in (("radius", radius), ("angle", angle), ("E", E)):
        if (value is not None or key == "radius") and not (
            isinstance(value, Real) and 0 < float(value) < 1e30
        ):
            raise CaseError(key, "must be a number above 0")
    if angle is not None and angle >= 360:
        raise CaseError("angle", "must be below 360 degrees")
    return similar_to(_barrel(case), radius, angle, E)


def dimensions_of(problem: Problem) -> Dimensions:
    radius = problem.outline.radius or math.inf
    angle = math.degrees(problem.outline.perimeter / radius)
    return Dimensions(radius, angle, problem.length, problem.bands[0].thicknesses[0][0])


def equivalent_of(problem: Problem) -> Dimensions:
    wall, own = Wall.of(problem), dimensions_of(problem)
    thickness = math.sqrt(12 * wall.Ks / wall.Dx) * wall.spread
    return Dimensions(own.radius, own.angle, own.length / math.sqrt(wall.spread), thickness)


def similar_to(problem: Problem, radius: float, angle: float | None, modulus: float | None) -> Similarity:
    own = dimensions_of(problem)
    c, scale = (angle or own.angle) / own.angle, own.radius / radius
    model = Dimensions(float(radius), c * own.angle, c * own.length / scale, c**2 * own.thickness / scale)
    softer = (modulus or problem.bands[0].E) / problem.bands[0].E
    factors = {
        **dict.fromkeys(("u", "v"), softer * c),
        "w": softer * c**2,
        "rotation": softer * c**3 / scale,
        **dict.fromkeys(("Nx", "Ns", "Nxs"), 1.0),
        **dict.fromkeys(("Mx", "Ms", "Mxs"), scale / c**2),
        **dict.fromkeys(("Qx", "Qs"), 1 / c),
        "pressure": 1 / scale,
        "traction": c / scale,
        "point_force": scale / c**2,
    }
    return Similarity(model, c, factors)


def _barrel(case: Case) -> Problem:
    problem = prepare(case)
    if Feature.BARREL not in problem.features or problem.features & {
        Feature.SPANS,
        Feature.STEPS,
        Feature.TAPERS,
    }:
        raise UnsupportedCaseError(
            "anisotropic-equivalent", "it needs a barrel of one span and one thickness"
        )
    return problem
