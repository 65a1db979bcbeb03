"""Loads as whole waves exp(i n s / R), the only ones that a membrane can carry."""

import math

import numpy as np

from cylshell.plugin import Complexes, Problem, Term

_SAME = 1e-9


def waves_of(problem: Problem, term: Term) -> dict[int, Complexes] | None:
    """The components of each n >= 0, whose real parts add up to the load. None if it jumps or kinks."""
    arc = problem.outline.segments[0]
    if not math.isclose(sum(piece.end - piece.start for piece in term.across), arc.length, rel_tol=_SAME):
        return None
    orders = [np.rint(piece.frequencies / arc.curvature).astype(int) for piece in term.across]
    highest = max(int(np.abs(each).max()) for each in orders)
    table = np.zeros((len(orders), len(term.across[0].constant), 2 * highest + 1), dtype=complex)
    for row, piece, numbers in zip(table, term.across, orders, strict=True):
        row[:, numbers] = piece.constant * np.exp(-1j * piece.frequencies * piece.start)
    noise = _SAME * np.abs(table).max()
    slope = max(np.abs(piece.slope).max() for piece in term.across)
    if np.abs(table - table[0]).max() > noise or slope * arc.length > noise:
        return None
    present = (n for n in range(highest + 1) if np.abs(table[0, :, n]).max() > 1e-5 * noise)
    return {n: table[0, :, n] * (2 if n else 1) for n in present}
