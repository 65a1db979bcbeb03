"""What the procedure cannot take, and how far Donnell's theory may be from Sanders'."""

from itertools import pairwise

from cylshell.plugin import Assessment, Problem

from ._theory import donnell_error

# Well below 10%: where it matters, the measured error has been up to 1.5 times the forecast.
_WORTH_A_WARNING = 0.06


def assess(problem: Problem) -> Assessment:
    if any(edge.kind != "diaphragm" for edge in problem.edges):
        return Assessment(refusal='both edges must be "diaphragm", the support that a sine series satisfies')
    supports = {end.x for end in problem.ends}
    for before, after in pairwise(problem.bands):
        if after.start not in supports and (before.thicknesses, before.E) != (after.thicknesses, after.E):
            return Assessment(refusal=f"the wall changes at x = {after.start:g}, which is not at a support")
    error = donnell_error(problem)
    caution = (
        f"Donnell's theory may be about {error:.0%} off here, because the barrel is long or thick and bends "
        "in wide waves across. Check it with general-strip."
    )
    return Assessment(
        cautions=[caution] if error > _WORTH_A_WARNING else [],
        theory_error=error,
        seconds=0.01 * len(problem.ends) * len(problem.loadings),
    )
