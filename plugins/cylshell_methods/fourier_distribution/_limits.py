"""What the procedure cannot take, and how far Donnell's theory may be from Sanders'."""

from itertools import pairwise

from cylshell.plugin import Assessment, Problem


def assess(problem: Problem) -> Assessment:
    if any(edge.kind != "diaphragm" for edge in problem.edges):
        return Assessment(refusal='both edges must be "diaphragm", the support that a sine series satisfies')
    supports = {end.x for end in problem.ends}
    for before, after in pairwise(problem.bands):
        if after.start not in supports and (before.thicknesses, before.E) != (after.thicknesses, after.E):
            return Assessment(refusal=f"the wall changes at x = {after.start:g}, which is not at a support")
    return Assessment(theory_error=0.05, seconds=0.01 * len(problem.ends))
