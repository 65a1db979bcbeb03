"""Where Donnell's equations hold. The factors are fitted to differences from general-strip."""

import math

import numpy as np

from cylshell.plugin import METHOD_FIELDS, Assessment, Feature, Places, Problem, Response

_FAR_OFF = 0.1
_MOST_DROPPED = 0.08


def assess(problem: Problem) -> Assessment:
    waves = _wave_number(problem)
    bound = _factor(problem, waves) / waves**2
    if Feature.EDGE_COUPLES in problem.features:
        bound += 3 * problem.bands[0].thicknesses[0][0] * problem.outline.segments[0].curvature
    cautions = []
    if bound > _FAR_OFF:
        cautions.append(
            f"This shell is too long, thick or narrow for Donnell's equations (rho = {waves:.2g}), which "
            "take part of a rigid movement for bending: results may be over 10% off. "
            "Check them against general-strip."
        )
    return Assessment(cautions=cautions, theory_error=bound / 2, seconds=0.003)


def review(problem: Problem, response: Response) -> list[str]:
    """Where neither edge is free, the moment that the theory drops, D w / R², is close to its error."""
    if not problem.edges or any(edge.kind == "free" for edge in problem.edges) or assess(problem).cautions:
        return []
    band, arc = problem.bands[0], problem.outline.segments[0]
    places = Places(np.zeros(9, dtype=np.intp), np.linspace(0, arc.length, 9))
    values = response.evaluate(problem.length * np.array([0.25, 0.5, 0.75]), places)
    peak = dict(zip(METHOD_FIELDS, np.abs(values).max(axis=(2, 3)), strict=True))
    # A moment that causes next to no stress is not worth a warning.
    least = np.maximum(peak["Nx"], peak["Ns"]) * band.thicknesses[0][0] / 60
    kept = np.max([peak["Mx"], peak["Ms"], least], axis=0).clip(1e-300)
    share = (band.rigidity(0, 0.0)[4, 4] * peak["w"] * arc.curvature**2 / kept).max()
    if share <= _MOST_DROPPED:
        return []
    return [
        f"Donnell's equations drop a moment of about {share:.0%} of the largest here. "
        "Check the moments against general-strip."
    ]


def _wave_number(problem: Problem) -> float:
    """Art. 126's rho, for the first harmonic: the size of its roots, per radian."""
    band, radius = problem.bands[0], problem.outline.radius or math.inf
    stiffness = 12 * (1 - band.nu**2) * (radius / band.thicknesses[0][0]) ** 2
    return float(math.sqrt(math.pi * radius / problem.length) * stiffness**0.125)


def _factor(problem: Problem, waves: float) -> float:
    """The terms dropped are 1 / rho² of those kept. This is how much a case can magnify that."""
    radius, kinds = problem.outline.radius or math.inf, {edge.kind for edge in problem.edges}
    angle = problem.outline.perimeter / radius
    factor = 2.3 if "wall" in kinds else 1.9
    sprung = any(movement[3] for edge in problem.edges for movement, _ in edge.springs)
    if waves * angle < 5.8 and ("valley" in kinds or sprung or any(beam.J for beam in problem.beams)):
        # A narrow arc sinks as a whole, and an edge that cannot turn makes a false moment of that.
        factor += 15
    if "free" in kinds:
        # A wide open arc bends in longer waves than rho tells.
        factor += 3 * min(angle / math.pi, 1) ** 6
    pieces = (piece for loading in problem.loadings for term in loading.forces for piece in term.across)
    if any(piece.frequencies.max() * radius > 2.5 for piece in pieces):
        factor *= 2
    return factor
