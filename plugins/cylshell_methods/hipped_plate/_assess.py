"""What the procedure refuses, and what weakens it."""

import math
from collections.abc import Iterator, Mapping, Sequence
from itertools import pairwise
from typing import Any

import numpy as np

from cylshell.numerics.beams import Panels
from cylshell.plugin import Assessment, Loading, Problem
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
    spans = len(problem.ends) - 1
    if spans > MOST_SPANS or spans * len(plates) > MOST_UNKNOWNS:
        yield f"it takes at most {MOST_SPANS} spans, and {MOST_UNKNOWNS} plates counted over all spans"
    for loading in problem.loadings:
        if source := _varying(problem, loading):
            yield f"{source} varies within a span, and the procedure needs loads uniform over whole spans"
    if options["second_order"] and len(problem.loadings) > 1:
        yield "second-order moments do not add up, so `second_order` needs all the loads in one load case"
    if len(plates) == 1:
        yield "the section is a single plate, and it needs a fold"
    if len(plates) == 2 and _twists(problem, plates):
        yield "the loads twist a section of two plates about its fold, which only their torsion resists"


def _varying(problem: Problem, loading: Loading) -> str | None:
    """A load that is not uniform over whole spans, unless others make it up to one that is."""
    supports = [end.x or 0.0 for end in problem.ends]
    suspects = [
        term
        for term in loading
        if len(set(term.along.values)) > 1 or not {term.along.x[0], term.along.x[-1]} <= set(supports)
    ]
    if not suspects:
        return None
    axis, section = Panels([problem.stations], 3), Panels.across(problem, 8, problem.breaks)
    along = np.array([axis.load_along(term.along)[0] for term in suspects])
    across = np.array([section.lumped(section.load_across(problem.outline, t)).ravel() for t in suspects])
    span = np.searchsorted(supports, axis.middle)
    change = along - along[:, np.searchsorted(span, span)]
    # Both have a row for each term, so the first is reduced before they meet.
    left = np.linalg.qr(change.T, mode="r") @ across
    if np.abs(left).max() <= 1e-10 * np.abs(along).max() * np.abs(across).max():
        return None
    return suspects[int((np.abs(change).max(axis=1) * np.abs(across).max(axis=1)).argmax())].source


def _twists(problem: Problem, plates: Sequence[Plate]) -> bool:
    from cylshell_methods.hipped_plate._chain import Chain
    from cylshell_methods.hipped_plate._slab import Slab

    slab = Slab(problem, Chain(plates, problem.bands[0].nu), 12)
    left, right = slab.cantilevers(slab.held(slab.loads()).simple)
    return bool((abs(left - right) > 1e-5 * (abs(left) + abs(right))).any())
