"""The deformed shape in three dimensions."""

import math
from collections.abc import Iterator, Sequence
from typing import NamedTuple

import numpy as np
from matplotlib.axes import Axes
from matplotlib.cm import ScalarMappable
from matplotlib.collections import PolyCollection
from matplotlib.colors import to_rgba
from matplotlib.figure import Figure

from cylshell import CaseError, Solution
from cylshell.plugin import Floats, Places, Problem, Stringer
from cylshell_cli._text import number
from cylshell_cli.plots._contours import add_colour_bar, colours_for
from cylshell_cli.plots._figure import GREY, INK, SMALL, caption, panels
from cylshell_cli.plots._lines import is_standing, lines_across, lines_along
from cylshell_cli.plots._outline import BEAM, beam_corners, points_at, section_size
from cylshell_cli.plots._values import Subject, checked_names
from cylshell_cli.plots._view import View, draw_triad, view_from

_LINES = 61
_LIGHT = np.array([-0.35, 0.6, 0.72])


class Facets(NamedTuple):
    """Quadrilaterals (count, 4, 3) with their colours. A line is a flat one with a `width`.

    `lift` settles which of two touching parts is in front: 1 for lines, -1 for beams.
    """

    corners: Floats
    colours: Floats
    width: float = 0.0
    lift: float = 0.0


def plot_deformed(
    solution: Solution,
    quantity: str | None = None,
    *,
    scale: float | None = None,
    view: Sequence[float] | None = None,
) -> Figure:
    """The deformed shell, coloured by one quantity: by default w, or uz on a folded section that lies down.

    `scale` magnifies the displacements. `view` is the azimuth and elevation in degrees; the azimuth turns
    from +x towards +y, or on a standing shell from +y towards +z.
    """
    subject = Subject(solution)
    subject.need_one()
    standing = is_standing(subject.case)
    usual = "uz" if subject.problem.outline.radius is None and not standing else "w"
    (name,) = checked_names([usual if quantity is None else quantity])
    if scale is not None and not 0 <= scale < 1e15:
        raise CaseError("scale", "must be a finite number, zero or more")
    if view is not None and (np.shape(view) != (2,) or not np.isfinite(view).all()):
        raise CaseError("view", "must be two angles in degrees: the azimuth and the elevation")
    problem, along = subject.problem, lines_along(subject.first, _LINES)
    across = lines_across(subject.first, _LINES * 2 if problem.outline.closed else _LINES)
    places = across.places(problem.outline)
    read = subject.traces(list(dict.fromkeys(("u", "uy", "uz", name))), along, across)
    blank = np.zeros((len(along.x), len(places.s)))
    values = {key: traces[0].values if traces else blank for key, traces in read.items()}
    moves = np.stack([values[key] for key in ("u", "uy", "uz")], axis=-1)
    rest = np.stack(np.broadcast_arrays(along.x[:, None], *problem.outline.position(places)), axis=-1)
    sizes = np.nan_to_num(np.linalg.norm(moves, axis=-1))
    scale = _round_scale(problem, float(sizes.max())) if scale is None else scale
    busiest = rest.reshape(-1, 3)[sizes.argmax()] - rest.mean(axis=(0, 1))
    eye = view_from(*(_usual_view(busiest, standing) if view is None else view), standing=standing)

    ends = subject.ranges([name])[name]
    low, high = (0.0 if abs(end.value) <= subject.noise(name) else end.value for end in ends)
    shading = ScalarMappable(*colours_for(low, high, name)[::-1])
    moved = rest + scale * moves
    parts = [
        _wall(moved, places, shading.to_rgba(_cell_means(values[name])), eye),
        *_edges(problem, along.x, places, moved, INK, 0.7),
        *_edges(problem, along.x, places, rest, GREY, 0.5),
    ]
    for beam in problem.beams:
        parts += _beam(problem, beam, places, rest, scale * moves, eye)
    width, height = np.ptp(eye.flat(rest), axis=(0, 1))
    figure, (axes,) = panels(1, 1, float(np.clip(6.3 * height / width, 2.6, 4.2)))
    _paint(axes, parts, eye)
    if low or high:
        bar = add_colour_bar(axes, shading, shrink=0.7, aspect=24)
        bar.set_ylim(min(low, 0), max(high, 0))
        bar.set_ylabel(subject.heading(name), **SMALL)
    remarks = [*subject.remarks(), f"Displacements are magnified by {number(scale)}."]
    remarks.append("Grey lines show the shape at rest.")
    if not (low or high):
        remarks.append(f"{name} is {'zero throughout' if read[name] else 'neglected by this method'}.")
    elif ends.min.note or ends.max.note:
        remarks.append("The colours stop short of the values at concentrated loads and corners.")
    caption(figure, subject.case.title, remarks)
    return figure


def _round_scale(problem: Problem, largest: float) -> float:
    if not largest:
        return 1.0
    size = section_size(problem.outline)
    wanted = 0.075 * max(size, math.sqrt(size * problem.length)) / largest
    power = 10.0 ** math.floor(math.log10(wanted))
    return max(step for step in (1, 1.5, 2, 3, 5, 7.5) if step * power <= wanted * (1 + 1e-9)) * power


def _usual_view(busiest: Floats, standing: bool) -> tuple[float, float]:
    """From the side that moves most."""
    if standing:
        return math.degrees(math.atan2(busiest[2], busiest[1])) - 35, 24
    return (48 if busiest[1] > 1e-6 * np.abs(busiest).max() else -48), 24


def _cell_means(values: Floats) -> Floats:
    return np.asarray((values[:-1, :-1] + values[1:, :-1] + values[1:, 1:] + values[:-1, 1:]) / 4)


def _quads(grid: Floats) -> Floats:
    return np.stack([grid[:-1, :-1], grid[1:, :-1], grid[1:, 1:], grid[:-1, 1:]], axis=2)


def _lit(corners: Floats, colours: Floats, eye: View) -> Facets:
    normals = np.cross(corners[:, 2] - corners[:, 0], corners[:, 3] - corners[:, 1])
    areas = np.linalg.norm(normals, axis=1)
    # Cells between the two sides of a step have no area, and those at infinite values no place.
    kept = areas > 0
    light = 0.72 + 0.3 * np.abs(normals[kept] @ eye.basis.T @ _LIGHT) / areas[kept]
    shaded = np.array(np.broadcast_to(colours, (len(corners), 4)))[kept]
    shaded[:, :3] *= np.minimum(light, 1)[:, None]
    return Facets(corners[kept], shaded)


def _wall(points: Floats, places: Places, colours: Floats, eye: View) -> Facets:
    whole = np.diff(places.segment) == 0
    return _lit(_quads(points)[:, whole].reshape(-1, 4, 3), colours[:, whole].reshape(-1, 4), eye)


def _line(points: Floats, colour: str, width: float) -> Facets:
    corners = np.stack([points[:-1], points[1:], points[1:], points[:-1]], axis=1)
    return Facets(corners, np.tile(to_rgba(colour), (len(corners), 1)), width, lift=1)


def _edges(
    problem: Problem, x: Floats, places: Places, points: Floats, colour: str, width: float
) -> Iterator[Facets]:
    """Ends, inner supports, rings, edges and folds."""
    runs = np.split(np.arange(len(places.s)), np.flatnonzero(np.diff(places.segment)) + 1)
    rings = [ring.x for ring in problem.rings] if colour == INK else []
    for station in {*(end.x or 0.0 for end in problem.ends), *rings}:
        row = points[np.abs(x - station).argmin()]
        yield from (_line(row[run], colour, width * (1 + (station in rings))) for run in runs)
    if problem.outline.radius is None or not problem.outline.closed:
        yield from (_line(points[:, run[end]], colour, width) for run in runs for end in (0, -1))


def _beam(
    problem: Problem, beam: Stringer, places: Places, rest: Floats, moves: Floats, eye: View
) -> list[Facets]:
    """It moves and turns with the wall's joint."""
    gaps = np.where(places.segment == beam.segment, np.abs(places.s - beam.s), np.inf)
    joint, neighbour = np.argsort(gaps)[:2]
    x, rows = np.unique(rest[:, 0, 0], return_index=True)
    shift, section = moves[rows, joint], points_at(problem.outline, places)
    step, change = section[neighbour] - section[joint], moves[rows, neighbour, 1:] - shift[:, 1:]
    twist = (step[0] * change[:, 1] - step[1] * change[:, 0]) / (step @ step)
    slopes = np.gradient(shift[:, 1:], x, axis=0)
    fibres = []
    for dy, dz in beam_corners(problem.outline, beam) - section[joint]:
        arm = np.stack([-slopes @ (dy, dz), dy - dz * twist, dz + dy * twist], axis=-1)
        fibres.append(rest[rows, joint] + shift + arm)
    if beam.rectangle is None:
        return [_line(fibres[0], INK, 2.0)]
    box = np.stack([*fibres, fibres[0]], axis=1)
    faces = np.concatenate([_quads(box).reshape(-1, 4, 3), box[[0, -1], :4]])
    return [_lit(faces, np.array(to_rgba(BEAM)), eye)._replace(lift=-1)]


def _paint(axes: Axes, parts: Sequence[Facets], eye: View) -> None:
    corners = np.concatenate([part.corners for part in parts])
    colours = np.concatenate([part.colours for part in parts])
    counts, kept = [len(part.corners) for part in parts], np.isfinite(corners).all(axis=(1, 2))
    widths, lifts = np.repeat([(part.width, part.lift) for part in parts], counts, axis=0)[kept].T
    corners, colours = corners[kept], colours[kept]
    nearness = eye.nearness(corners).mean(axis=1)
    order = np.argsort(nearness + lifts * 0.012 * np.ptp(nearness), kind="stable")
    flat = eye.flat(corners[order])
    paint = {"facecolors": colours[order], "edgecolors": colours[order]}
    axes.add_collection(
        PolyCollection(list(flat), **paint, lw=np.where(widths, widths, 0.4)[order], rasterized=True)
    )
    low, size = flat.min(axis=(0, 1)), float(np.ptp(flat, axis=(0, 1)).max())
    draw_triad(axes, eye, low + size * np.array([-0.03, 0.02]), 0.06 * size, GREY)
    axes.set_aspect("equal", adjustable="datalim")
    axes.margins(0.02)
    axes.autoscale_view()
    axes.set_axis_off()
