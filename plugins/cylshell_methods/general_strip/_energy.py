"""The strain energy, as a sum of parts that each separate into a factor along x and one across."""

from collections.abc import Hashable, Iterator
from typing import NamedTuple

import numpy as np
from attrs import evolve

from cylshell.plugin import Band, Floats, Hoop, Problem, Support
from cylshell_methods.general_strip import _theory as theory
from cylshell_methods.general_strip._section import Section
from cylshell_methods.general_strip._span import Elements, Sines, Span
from cylshell_methods.general_strip._strips import Strips

# A ring's corner is this many times stiffer than a leg of the ring.
_RIGID_CORNER = 1e7

_TAPER_SAMPLES = np.linspace(0, 1, 4)


class Across(NamedTuple):
    """strains: (cells, points, n, slots, 3); weights: (cells, points); rigidity: (powers, cells, n, n)."""

    cells: slice
    strains: Floats
    weights: Floats
    rigidity: Floats

    def stiffness(self) -> Floats:
        """(powers, cells, slots, 3, slots, 3)."""
        cells, points, count, slots, _ = self.strains.shape
        strains = self.strains.reshape(cells, points, count, -1)
        forces = (self.rigidity[:, :, None] * self.weights[:, :, None, None]) @ strains
        flat = strains.reshape(cells, points * count, -1)
        return (flat.swapaxes(1, 2) @ forces.reshape(-1, *flat.shape)).reshape(-1, cells, slots, 3, slots, 3)


class Part(NamedTuple):
    """table: (rows, points, 3, functions); weights: (powers, rows, points), one power unless a wall tapers.

    Parts with equal labels are equal but for their place along x. `spring` names a support.
    """

    rows: slice
    table: Floats
    weights: Floats
    across: Across
    label: Hashable
    spring: str | None = None

    def products(self) -> Floats:
        """(rows, powers, 3, 3, functions, functions)."""
        rows, points, _, functions = self.table.shape
        flat = self.table.reshape(rows, 1, points, -1)
        products = (flat * self.weights.swapaxes(0, 1)[..., None]).swapaxes(2, 3) @ flat
        return products.reshape(rows, -1, 3, functions, 3, functions).swapaxes(3, 4)

    def some_rows(self, first: int, count: int) -> "Part":
        some, start = slice(first, first + count), self.rows.start + first
        rows = slice(start, min(start + count, self.rows.stop))
        return self._replace(rows=rows, table=self.table[some], weights=self.weights[:, some])

    def add_forces(self, local: Floats, total: Floats) -> None:
        """Stiffness times displacement, both (rows, functions, cells, slots, loadings).

        Going through the strains keeps the digits that an assembled matrix loses.
        """
        cells, strains, weights, rigidity = self.across
        moved = local[self.rows, :, cells]
        (rows, functions, count, slots, loadings), points = moved.shape, self.table.shape[1]
        table, operator = self.table.reshape(rows, -1, functions), strains.reshape(count, -1, 3 * slots)
        rates = (table @ moved.reshape(rows, functions, -1)).reshape(rows * points, 3, count, slots, loadings)
        strained = operator @ rates.transpose(2, 3, 1, 0, 4).reshape(count, 3 * slots, -1)
        forces = (rigidity[:, :, None] * weights[:, :, None, None]) @ strained.reshape(*strains.shape[:3], -1)
        along = np.repeat(self.weights.reshape(len(rigidity), 1, 1, 1, -1), loadings, axis=4)
        forces = (forces * along).sum(axis=0).reshape(strained.shape)
        work = (operator.swapaxes(1, 2) @ forces).reshape(count, slots, 3, rows * points, loadings)
        work = work.transpose(3, 2, 0, 1, 4).reshape(rows, 3 * points, -1)
        total[self.rows, :, cells] += (table.swapaxes(1, 2) @ work).reshape(moved.shape)


def rigidities(band: Band) -> Floats:
    """(powers, segments, 6, 6): the rigidity as a polynomial in the fraction of the band's length."""
    known: dict[tuple[float, float], Floats] = {}
    for number, pair in enumerate(band.thicknesses):
        if pair in known:
            continue
        if any(first != last for first, last in band.thicknesses):
            samples = band.rigidity(number, band.start + (band.end - band.start) * _TAPER_SAMPLES)
            powers = np.vander(_TAPER_SAMPLES, increasing=True)
            known[pair] = np.asarray(np.linalg.solve(powers, samples.reshape(4, 36))).reshape(4, 6, 6)
        else:
            known[pair] = band.rigidity(number, band.start)[None]
    return np.array([known[pair] for pair in band.thicknesses]).swapaxes(0, 1)


def parts_of(problem: Problem, walls: list[Floats], span: Span, section: Section) -> list[Part]:
    """`walls` holds each band's `rigidities`."""
    parts = list(_walls(problem, walls, span, section))
    if isinstance(section, Strips):
        parts += _lines(problem, span, section)
    if isinstance(span, Elements):
        return [*parts, *_hoops(problem, span, section)]
    signs = np.repeat(Sines.SIGNS, section.unknowns.shape[1] // 3, axis=0)
    for part in parts:
        np.multiply(part.across.strains, signs, out=part.across.strains)
    return parts


def _walls(problem: Problem, walls: list[Floats], span: Span, section: Section) -> Iterator[Part]:
    strains = section.operator(theory.wall_strains(section.curvature))
    everywhere = slice(0, len(strains))
    # Sines have one part, as the bands are alike.
    for band, rigidity in zip(problem.bands[: 1 if isinstance(span, Sines) else None], walls, strict=False):
        rows = span.within(band.start, band.end)
        x, weights, table = span.rule(rows)
        powers = ((x - band.start) / (band.end - band.start)) ** np.arange(len(rigidity))[:, None, None]
        across = Across(everywhere, strains, section.weights, rigidity[:, section.segment])
        yield Part(rows, table[:, :, :3], weights * powers, across, (band.thicknesses, band.E))


def _on_end(section: Strips, segment: int, side: int, rows: Floats, rigidity: Floats) -> Across:
    cells, strains = section.operator_at(rows, segment, side)
    return Across(cells, strains, np.ones((1, 1)), np.diag(rigidity)[None, None])


def _springs(support: Support, turn: Floats) -> tuple[Floats, Floats]:
    movements, stiffnesses = zip(*support.springs, strict=True)
    return theory.spring_strains(movements, turn), np.array(stiffnesses)


def line_members(problem: Problem, section: Strips) -> Iterator[tuple[Across, str | None]]:
    """Beams, and the springs along each edge with its name."""
    segments = problem.outline.segments
    for beam in problem.beams:
        strains = theory.beam_strains(beam, segments[beam.segment])
        yield _on_end(section, beam.segment, beam.s > 0, strains, theory.beam_rigidity(beam)), None
    for edge in problem.edges:
        if edge.springs:
            springs = _springs(edge, theory.rotation(segments[edge.segment or 0].curvature))
            yield _on_end(section, edge.segment or 0, bool(edge.s), *springs), edge.name


def _lines(problem: Problem, span: Span, section: Strips) -> Iterator[Part]:
    rows = slice(0, span.count)
    _, weights, table = span.rule(rows)
    for number, (across, name) in enumerate(line_members(problem, section)):
        yield Part(rows, table[:, :, :3], weights[None], across, number, name)


def _hoops(problem: Problem, span: Elements, section: Section) -> Iterator[Part]:
    """Rings, and springs round the ends."""

    def at(x: float, across: Across, label: Hashable, spring: str | None = None) -> Part:
        rows = span.within(x, x)
        table = span.table(rows, np.array([[x]]))[:, :, :3]
        return Part(rows, table, np.ones((1, 1, 1)), across, (label, x == problem.length), spring)

    cells, known = len(section.segment), {}
    for ring in problem.rings:
        kind = evolve(ring, x=0.0, source="")
        if kind not in known:
            known[kind] = list(_ring(ring, section))
        yield from (at(ring.x, across, (kind, i)) for i, across in enumerate(known[kind]))
    for end in problem.ends:
        if end.springs:
            rows, stiffnesses = _springs(end, theory.SLOPE)
            strains = section.operator(np.broadcast_to(rows, (cells, *rows.shape)))
            rigidity = np.tile(np.diag(stiffnesses), (1, cells, 1, 1))
            yield at(
                end.x or 0.0, Across(slice(0, cells), strains, section.weights, rigidity), end.name, end.name
            )


def _ring(ring: Hoop, section: Section) -> Iterator[Across]:
    segments = section.outline.segments
    rows = np.array([theory.ring_strains(ring, segment.curvature) for segment in segments])[section.segment]
    weights = section.weights * (1 + ring.offset * section.curvature[:, None])
    rigidity = np.tile(np.diag(theory.ring_rigidity(ring)), (1, len(rows), 1, 1))
    yield Across(slice(0, len(rows)), section.operator(rows), weights, rigidity)
    if not (isinstance(section, Strips) and ring.I_out and ring.J):
        return
    # At a fold each leg turns with the fold's line, so that bending passes into the next leg as torque.
    for end in (end for joint in section.joints if joint.is_fold for end in joint.ends):
        slip = theory.ring_turn(ring, end.curvature) + theory.by_x(theory.V)
        stiffness = _RIGID_CORNER * min(ring.E * ring.I_out, ring.G * ring.J) / segments[end.segment].length
        yield _on_end(section, end.segment, end.side, slip[None], np.array([stiffness]))
