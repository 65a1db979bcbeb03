"""Where the theory holds."""

from collections.abc import Mapping
from typing import Any

from cylshell.plugin import Assessment, Piece, Problem, Term


def assess(problem: Problem, options: Mapping[str, Any]) -> Assessment:
    for loading in problem.loadings:
        for term in loading.forces:
            if _needs_axial_bending(problem, term):
                return Assessment(
                    refusal=f"{term.source} acts at a single x, and without axial bending the wall cannot "
                    "spread it; give it a length, or put it on an edge beam that can bend and twist"
                )
    return Assessment(theory_error=0.1, seconds=0.008)


def _needs_axial_bending(problem: Problem, term: Term) -> bool:
    if not term.along.concentrated or term.along.x[0] in (0, problem.length):
        return False
    return any(
        (piece.constant[1:].any() or piece.slope[1:].any()) and not _on_stiff_edge(problem, piece)
        for piece in term.across
    )


def _on_stiff_edge(problem: Problem, piece: Piece) -> bool:
    """Whether a support or a beam takes a force here, whichever way it points across the axis."""
    edge = next((edge for edge in problem.edges if piece.start == piece.end == edge.s), None)
    if edge is None:
        return False
    beams = [beam for beam in problem.beams if beam.s == edge.s]
    vertical = edge.kind == "wall" or any(beam.Iy for beam in beams)
    sideways = edge.kind == "valley" or any(beam.Iz for beam in beams)
    turning = edge.kind == "valley" or any(beam.J for beam in beams)
    return edge.kind in ("pinned", "clamped") or (vertical and sideways and turning)
