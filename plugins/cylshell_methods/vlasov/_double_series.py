"""The first terms of the double series of Arts. 122 and 123, for a reader to check against.

The solver sums the series across the section in closed form, which gives the same answer.
"""

import math
from collections.abc import Iterator

import numpy as np

from cylshell.numerics.arcs import ArcTheory
from cylshell.plugin import Complexes, Floats, Loading, Problem, Table

_ALONG = np.arange(1, 6)
_ACROSS = np.arange(5)
_COLUMNS = ("m", "n", "w varies as", "load D", "A (u)", "B (v)", "C (w)")


def double_series(problem: Problem, theory: ArcTheory) -> Iterator[Table]:
    """One table for each loading of a tube, or of a panel with plain diaphragms on all four sides."""
    closed = problem.outline.closed
    if problem.beams or any(edge.kind != "diaphragm" or edge.springs for edge in problem.edges):
        return
    k, width = math.pi * _ALONG / problem.length, problem.outline.perimeter
    across = (2 if closed else 1) * math.pi * _ACROSS / width
    angle = "n phi" if closed else "n pi s / b"
    note = (
        f"Where w = C sin(m pi x / L) cos({angle}), u = A cos(m pi x / L) cos({angle}) and "
        f"v = B sin(m pi x / L) sin({angle}); where w varies as the sine, the two across change places. "
        "D is the normal load's coefficient. Both D and w are positive outward."
    )
    for number, loading in enumerate(problem.loadings):
        if any(term.concentrated_across for term in loading.couples):
            continue
        load = _transform(loading, k, across) * 2 / problem.length * np.where(_ACROSS, 2, 1) / width
        if not closed:
            # Mirrored in an edge, the load along s is even and the others are odd.
            load = np.array([row.real if i == 1 else 1j * row.imag for i, row in enumerate(load)])
        state = theory.particular(k[:, None], 1j * across + 0 * k[:, None], load)
        title = "Double series" + (f", load case {number + 1}" if len(problem.loadings) > 1 else "")
        yield Table(title, _COLUMNS, _rows(np.array([load[2], state.u, 1j * state.v, state.w])), note)


def _transform(loading: Loading, k: Floats, across: Floats) -> Complexes:
    """The load's integrals against the waves of both series: (5, len(k), len(across))."""
    total = np.zeros((5, len(k), len(across)), dtype=complex)
    for terms, rows in ((loading.forces, [0, 1, 2]), (loading.couples, [2]), (loading.heat, [3, 4])):
        for term in terms:
            along = term.along.fourier(k)
            shapes = [k * along.real] if rows == [2] else [-along.imag if row else along.real for row in rows]
            total[rows] += (
                np.array(shapes)[:, :, None]
                * np.sum([each.fourier(across) for each in term.across], axis=0)[:, None]
            )
    return total


def _rows(terms: Complexes) -> list[tuple[str | float, ...]]:
    """From the factors of exp(i n phi) in the load, u, i v and w."""
    cosine, sine = terms.real, -terms.imag * np.array([1, 1, -1, 1])[:, None, None]
    least = 1e-12 * np.abs(terms[1:]).max()
    return [
        (int(m), int(n), name, *(part[:, m - 1, n] + 0.0).tolist())
        for n in _ACROSS
        for name, part in (("cosine", cosine), ("sine", sine))
        for m in _ALONG
        if np.abs(part[1:, m - 1, n]).max() > least
    ]
