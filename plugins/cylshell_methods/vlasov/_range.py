"""Where Donnell's equations hold. The factors are fitted to differences from general-strip."""

import math

from cylshell.plugin import Assessment, Feature, Problem

_FAR_OFF = 0.1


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
