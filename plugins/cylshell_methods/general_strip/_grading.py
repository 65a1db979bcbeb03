"""Where elements meet: they grow geometrically away from wherever the answer changes quickly."""

import math
from bisect import bisect_left, insort
from collections.abc import Sequence
from itertools import pairwise
from typing import NamedTuple

import numpy as np

from cylshell.plugin import Band, Floats, Problem, Segment, Term
from cylshell_methods.general_strip._basis import Integers
from cylshell_methods.general_strip._routes import structural_stations, terms_of

# Beyond this many, marks of one kind are taken to trace a curve.
_FEW = 10

# How much a place needs a node: the structure changes, a load is concentrated, it jumps, or it kinks.
STRUCTURE, CONCENTRATED, JUMP, KINK = range(4)


class Fineness(NamedTuple):
    """The degree, the first element's size beside an ordinary place and a singular one, and their growth.

    The sizes are multiples of the boundary layer's width and of the singular zone's radius. No strip turns
    through much more than `angle` degrees.
    """

    degree: int
    layer: float
    zone: float
    growth: float
    angle: float


class Mark(NamedTuple):
    rank: int
    at: float
    size: float


def degrees(fineness: Fineness, widths: Floats) -> Integers:
    """Elements much narrower than a singular zone, whose radius is the unit here, need a lower degree."""
    drop = np.clip(np.ceil(-np.log(widths) / math.log(3)), 0, 3).astype(np.intp)
    return np.maximum(fineness.degree - drop, max(4, fineness.degree - 3))


def zone_radius(segment: Segment, thickness: float, length: float) -> float:
    """Of the zone round a singular point that the error estimate leaves out."""
    size = min(segment.length, length, 1 / abs(segment.curvature) if segment.curvature else math.inf)
    return min(max(thickness, 0.5 * math.sqrt(size * thickness)), size / 4)


def least_zone(problem: Problem, band: Band) -> float:
    walls = zip(problem.outline.segments, band.thicknesses, strict=True)
    return min(zone_radius(segment, min(pair), problem.length) for segment, pair in walls)


def _bending_length(segment: Segment, thickness: float) -> float:
    return math.sqrt(thickness / abs(segment.curvature)) if segment.curvature else math.inf


def layer_along(problem: Problem, band: Band) -> float:
    """The shortest length over which a disturbance dies away along the axis."""
    squeeze = min(1.0, (band.ratios[2] / band.ratios[1]) ** 0.25)
    return min(
        min(squeeze * _bending_length(segment, min(pair)), max(segment.length / 3, min(pair)))
        for segment, pair in zip(problem.outline.segments, band.thicknesses, strict=True)
    )


def _nearest(places: Sequence[float], at: float) -> float:
    after = bisect_left(places, at)
    return min(places[max(after - 1, 0) : after + 1], key=lambda other: abs(other - at), default=math.inf)


def _small_patches(problem: Problem) -> list[Term]:
    """Their corners are nearly singular: there the shear's error falls only as the element's size."""
    small = [
        term for term in terms_of(problem) if 0 < term.along.x[-1] - term.along.x[0] < problem.length / 3
    ]
    if not 0 < len(small) <= _FEW:
        return []
    most = 12 * least_zone(problem, problem.bands[0])
    return [
        term
        for term in small
        if term.along.x[-1] - term.along.x[0] < most
        and 0 < sum(piece.end - piece.start for piece in term.across) < most
    ]


def nodes_along(problem: Problem, fineness: Fineness) -> list[float]:
    ranks = dict.fromkeys(problem.stations, KINK)
    for term in terms_of(problem):
        for at, value in ((term.along.x[0], term.along.values[0]), (term.along.x[-1], term.along.values[-1])):
            if value:
                ranks[at] = min(ranks[at], JUMP)
    singular = {_nearest(problem.stations, x) for x, _, _ in problem.singular_points}
    sharp = [term for term in terms_of(problem) if term.along.concentrated]
    sharp += [term for loading in problem.loadings for term in loading.heat]
    ranks |= dict.fromkeys(
        [*singular, *(term.along.x[end] for term in sharp for end in (0, -1))], CONCENTRATED
    )
    ranks |= dict.fromkeys(structural_stations(problem), STRUCTURE)

    singular |= {term.along.x[end] for term in _small_patches(problem) for end in (0, -1)}
    marks, stations = [], problem.stations
    for band in problem.bands:
        layer = min(2 * layer_along(problem, band), problem.length / 2) * fineness.layer
        zone = fineness.zone * least_zone(problem, band)
        for at in stations[bisect_left(stations, band.start) : bisect_left(stations, band.end) + 1]:
            marks.append(Mark(ranks[at], at, min(zone, layer) if at in singular else layer))
    return graded(marks + _thin_ends(problem, fineness), math.inf, fineness.growth)


def _thin_ends(problem: Problem, fineness: Fineness) -> list[Mark]:
    """A taper's equations are singular where its thickness would reach zero."""
    marks = []
    for band in problem.bands:
        first, last = band.thicknesses[0]
        if first != last:
            apex = (band.end - band.start) * min(first, last) / abs(last - first)
            marks.append(Mark(STRUCTURE, band.start if first < last else band.end, 2 * apex * fineness.layer))
    return marks


def nodes_across(problem: Problem, fineness: Fineness) -> list[list[float]]:
    """For each segment."""
    outline, sharp, fastest = problem.outline, set(), [0.0] * len(problem.breaks)
    for loading in problem.loadings:
        for term in loading:
            for piece in term.across:
                if len(piece.frequencies) > 1:
                    fastest[piece.segment] = max(fastest[piece.segment], float(piece.frequencies.max()))
                if piece.concentrated or term in loading.heat:
                    sharp |= {(piece.segment, piece.start), (piece.segment, piece.end)}
    points = {(y, z) for _, y, z in problem.singular_points}
    # A beam's torque, shed into the wall beside each support, makes a narrow layer there.
    twisted = {end for beam in problem.beams if beam.J for end in outline.ends_at(beam.joint)}
    patches = [piece for term in _small_patches(problem) for piece in term.across]
    tips = {(piece.segment, s) for piece in patches for s in (piece.start, piece.end)}
    span = min((after.x or 0.0) - (before.x or 0.0) for before, after in pairwise(problem.ends))
    jumps = _jumps_across(problem)
    nodes = []
    for number, (segment, breaks) in enumerate(zip(outline.segments, problem.breaks, strict=True)):
        thickness = min(min(band.thicknesses[number]) for band in problem.bands)
        radius = zone_radius(segment, thickness, problem.length)
        zone, layer = fineness.zone * radius, fineness.layer * min(6 * radius, segment.length / 2)
        singular = _singular_breaks(segment, breaks, points)
        marks = []
        for s in breaks:
            rank = (
                CONCENTRATED
                if (number, s) in sharp or s in singular
                else JUMP
                if (number, s) in jumps
                else KINK
            )
            size = min(
                zone if s in singular or (number, s) in tips else layer,
                layer / 3 if (number, s) in twisted else layer,
            )
            marks.append(Mark(STRUCTURE if s in (0, segment.length) else rank, s, size))
        widest = _widest_strip(segment, thickness, span, fineness.angle)
        if fastest[number]:
            widest = min(widest, 4 / fastest[number])
        nodes.append(graded(marks, widest, fineness.growth))
    return nodes


def _jumps_across(problem: Problem) -> set[tuple[int, float]]:
    """Where a load starts or stops, as against the rows of a table."""
    jumps = set()
    for term in terms_of(problem):
        starts = {(piece.segment, piece.start): piece for piece in term.across}
        for piece in term.across:
            following = starts.get((piece.segment, piece.end)) if len(term.across) > _FEW else None
            if following is not None and np.allclose(
                piece(piece.end), following(piece.end), rtol=1e-6, atol=0
            ):
                del starts[piece.segment, piece.end]
            else:
                jumps.add((piece.segment, piece.end))
        jumps.update(starts)
    return jumps


def _widest_strip(segment: Segment, thickness: float, span: float, angle: float) -> float:
    """Bending spreads round a thin, short shell in waves whose length goes as (R t span**2) ** 0.25."""
    if not segment.curvature:
        return math.inf
    radius = 1 / abs(segment.curvature)
    wave = math.sqrt(_bending_length(segment, thickness) * span)
    return math.radians(angle) * max(radius / 4, min(radius, 2.5 * wave))


def _singular_breaks(
    segment: Segment, breaks: tuple[float, ...], points: set[tuple[float, float]]
) -> set[float]:
    if not points:
        return set()
    places = zip(breaks, *(part.tolist() for part in segment.position(breaks)), strict=True)
    return {s for s, y, z in places if any(math.dist(at, (y, z)) < 1e-9 * segment.length for at in points)}


# A load's mark is passed over if another lies within this share of its first element.
_CROWDING = {STRUCTURE: 0.0, CONCENTRATED: 1e-3, JUMP: 0.02, KINK: 0.3}


def graded(marks: list[Mark], widest: float, growth: float) -> list[float]:
    places: list[float] = []
    first: dict[float, float] = {}
    traced = sum(mark.rank == KINK for mark in marks) > _FEW
    for rank, at, size in sorted(marks):
        crowding = 2.0 if traced and rank == KINK else _CROWDING[rank]
        nearest = _nearest(places, at)
        if abs(nearest - at) <= crowding * size:
            first[nearest] = min(first[nearest], size)
        else:
            insort(places, at)
            first[at] = min(size, widest)
    sizes = [first[at] for at in places]
    gaps = [after - before for before, after in pairwise(places)]
    # Seen from further off, two close marks are one sharp one.
    for i, gap in enumerate(gaps):
        for j in (i, i + 1):
            sizes[j] = min(sizes[j], max((growth - 1) * gap, sizes[j] / 8))
    for i, gap in enumerate(gaps):
        sizes[i + 1] = min(sizes[i + 1], sizes[i] + (growth - 1) * gap)
    for i, gap in reversed(list(enumerate(gaps))):
        sizes[i] = min(sizes[i], sizes[i + 1] + (growth - 1) * gap)
    nodes = list(places)
    for (start, end), (left, right) in zip(pairwise(places), pairwise(sizes), strict=True):
        nodes += _between(start, end, left, right, widest, growth)
    return sorted(nodes)


def _between(
    start: float, end: float, left: float, right: float, widest: float, growth: float
) -> list[float]:
    """Nodes laid from both ends, always from the one whose next element is smaller."""
    nodes: list[float] = []
    low, high = start, end
    while high - low > 1.25 * (small := min(left, right)):
        if high - low <= 2.5 * small or small >= widest:
            count = math.ceil((high - low) / small / 1.25)
            return nodes + [low + (high - low) * i / count for i in range(1, count)]
        if high - low <= left + right <= (1 + growth) * small:
            return [*nodes, low + (high - low) * left / (left + right)]
        if left <= small * (1 + 1e-9):
            low += left
            left = min((growth - 1) * (low - start), widest)
            nodes.append(low)
        if right <= small * (1 + 1e-9):
            high -= right
            right = min((growth - 1) * (end - high), widest)
            nodes.append(high)
    return nodes
