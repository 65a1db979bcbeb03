"""What the procedure refuses, and what weakens it."""

import math
from collections.abc import Iterator, Mapping, Sequence
from itertools import pairwise
from typing import Any

from cylshell.plugin import Assessment, Problem
from cylshell_methods.hipped_plate._plates import ChainError, Plate, fold, plates_of

MOST_SPANS, MOST_UNKNOWNS = 50, 1500
LEAST_FOLD = 10.0


def assess(problem: Problem, options: Mapping[str, Any]) -> Assessment:
    try:
        plates = plates_of(problem, options["facet_angle"])
    except ChainError as error:
        return Assessment(refusal=str(error))
    if refusal := next(_refusals(problem, plates, options), None):
        return Assessment(refusal=refusal)
    return Assessment(cautions=[], theory_error=0.3, seconds=0.005)


def _refusals(problem: Problem, plates: Sequence[Plate], options: Mapping[str, Any]) -> Iterator[str]:
    supports = [end.x for end in problem.ends]
    spans = len(supports) - 1
    if spans > MOST_SPANS or spans * len(plates) > MOST_UNKNOWNS:
        yield f"it takes at most {MOST_SPANS} spans, and {MOST_UNKNOWNS} plates counted over all spans"
    for term in (term for loading in problem.loadings for term in loading):
        along = term.along
        if len(set(along.values)) > 1 or along.x[0] not in supports or along.x[-1] not in supports:
            yield f"{term.source} varies within a span, and the procedure needs loads uniform over whole spans"
    if options["second_order"] and len(problem.loadings) > 1:
        yield "second-order moments cannot be added up, so `second_order` needs all the loads in one load case"
    if len(plates) == 1:
        yield "the section is a single plate, and it needs a fold"
    if len(plates) == 2 and _twists(problem, plates):
        yield "the loads twist a section of two plates about its fold, which only their torsion resists"


def _twists(problem: Problem, plates: Sequence[Plate]) -> bool:
    from cylshell_methods.hipped_plate._chain import Chain
    from cylshell_methods.hipped_plate._slab import Slab

    slab = Slab(problem, Chain(plates, problem.bands[0].nu), 12)
    left, right = slab.cantilevers(slab.held(slab.loads()).simple)
    return bool((abs(left - right) > 1e-5 * (abs(left) + abs(right))).any())
