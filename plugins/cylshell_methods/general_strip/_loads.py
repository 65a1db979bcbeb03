"""The work that loads and heat do through each unknown."""

from collections.abc import Iterator

import numpy as np

from cylshell.plugin import Along, Band, Floats, Loading, Piece, Problem, Term
from cylshell_methods.general_strip import _theory as theory
from cylshell_methods.general_strip._section import Section
from cylshell_methods.general_strip._span import Elements

_FORCE_ROWS = theory.DISPLACEMENTS[:, 0]
_FREE_STRAINS = np.array([[1.0, 1, 0, 0, 0, 0], [0, 0, 0, -1, -1, 0]])


def restraint(band: Band, segment: int, x: Floats) -> Floats:
    """(*x.shape, 2, 6): the rigidity times the free strain of a unit of each component of heat."""
    forces = _FREE_STRAINS @ band.rigidity(segment, x)
    forces[..., 1, :] /= band.thickness(segment, x)[..., None]
    return np.asarray(forces)


def load_vector(problem: Problem, loading: Loading, span: Elements, section: Section) -> Floats:
    """(rows, functions, cells, slots)."""
    factors = [
        (span.work(along, order), work) for (along, order), work in section_loads(loading, section).items()
    ]
    factors += [pair for term in loading.heat for pair in _heat(problem, term, span, section)]
    shape = (span.count, span.functions, *section.unknowns.shape)
    if not factors:
        return np.zeros(shape)
    along = np.concatenate([along.reshape(-1, shape[0] * shape[1]) for along, _ in factors])
    across = np.concatenate([across.reshape(-1, shape[2] * shape[3]) for _, across in factors])
    return (along.T @ across).reshape(shape)


def section_loads(loading: Loading, section: Section) -> dict[tuple[Along, int], Floats]:
    """Forces and couples as (cells, slots), by their shape along x and the derivative they work through."""
    found: dict[tuple[Along, int], Floats] = {}

    def add(term: Term, order: int, pieces: tuple[Piece, ...], rows: Floats) -> None:
        found[term.along, order] = found.get((term.along, order), 0.0) + _across(section, pieces, rows)

    for term in loading.forces:
        add(term, 0, term.across, _FORCE_ROWS)
    for term in loading.couples:
        if not term.concentrated_across:
            add(term, 1, term.across, theory.W[:1])
            continue
        for piece in term.across:
            add(term, 0, (piece,), theory.rotation(section.outline.segments[piece.segment].curvature)[:1])
    return found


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
