"""The work that loads and heat do through each unknown."""

from collections.abc import Iterator

import numpy as np

from cylshell.plugin import Band, Floats, Loading, Piece, Problem, Term
from cylshell_methods.general_strip import _theory as theory
from cylshell_methods.general_strip._section import Section
from cylshell_methods.general_strip._span import Elements, Span

_FORCE_ROWS = theory.DISPLACEMENTS[:, 0]
_FREE_STRAINS = np.array([[1.0, 1, 0, 0, 0, 0], [0, 0, 0, -1, -1, 0]])


def restraint(band: Band, segment: int, x: Floats) -> Floats:
    """(*x.shape, 2, 6): the rigidity times the free strain of a unit of each component of heat."""
    forces = _FREE_STRAINS @ band.rigidity(segment, x)
    forces[..., 1, :] /= band.thickness(segment, x)[..., None]
    return np.asarray(forces)


def load_vector(problem: Problem, loading: Loading, span: Span, section: Section) -> Floats:
    """(rows, functions, cells, slots)."""
    factors = list(factors_of(problem, loading, span, section))
    shape = (span.count, span.functions, *section.unknowns.shape)
    if not factors:
        return np.zeros(shape)
    along = np.concatenate([along.reshape(-1, shape[0] * shape[1]) for along, _ in factors])
    across = np.concatenate([across.reshape(-1, shape[2] * shape[3]) for _, across in factors])
    return (along.T @ across).reshape(shape)


def factors_of(
    problem: Problem, loading: Loading, span: Span, section: Section
) -> Iterator[tuple[Floats, Floats]]:
    """Pairs (..., rows, functions) and (..., cells, slots) whose products add up to the load vector."""
    for term in loading.forces:
        yield span.work(term.along, 0), _across(section, term.across, _FORCE_ROWS)
    for term in loading.couples:
        if term.concentrated_across:
            for piece in term.across:
                turn = theory.rotation(problem.outline.segments[piece.segment].curvature)
                yield span.work(term.along, 0), _across(section, (piece,), turn[:1])
        else:
            yield span.work(term.along, 1), _across(section, term.across, theory.W[:1])
    for term in loading.heat:
        assert isinstance(span, Elements)
        yield from _heat(problem, term, span, section)


def _across(section: Section, pieces: tuple[Piece, ...], rows: Floats) -> Floats:
    total = np.zeros((*rows.shape[:-3], *section.unknowns.shape))
    for piece in pieces:
        cells, work = section.work(piece, rows)
        total[..., cells, :] += work
    return total


def _heat(problem: Problem, term: Term, span: Elements, section: Section) -> Iterator[tuple[Floats, Floats]]:
    """One pair for each component of heat, each strain and each order in x."""
    for piece in term.across:
        strains = theory.wall_strains(problem.outline.segments[piece.segment].curvature)[:, :3]
        rows = np.einsum("jk,iafd->jiakfd", np.eye(2), strains)
        along = np.zeros((span.count, 2, 6, 3, span.functions))
        for band in problem.bands:
            start, end = max(band.start, term.along.x[0]), min(band.end, term.along.x[-1])
            if start < end:
                elements, x, weights, table = span.load_rule(term.along, start, end)
                forces = restraint(band, piece.segment, x) * weights[..., None, None]
                np.add.at(along, elements, np.einsum("egji,egap->ejiap", forces, table[:, :, :3]))
        yield np.moveaxis(along, 0, 3), _across(section, (piece,), rows)
