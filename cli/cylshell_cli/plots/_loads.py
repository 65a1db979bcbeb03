"""A case's loads as a picture needs them: in words, and as arrows on the section."""

from collections.abc import Sequence
from typing import Any, NamedTuple

import numpy as np
from matplotlib.axes import Axes

import cylshell
from cylshell import Case
from cylshell.plugin import Floats, Outline, Piece, Problem, Term, prepare
from cylshell_cli.plots._figure import COLOURS
from cylshell_cli.plots._outline import (
    normals_at,
    on_segment,
    outline_points,
    points_at,
    section_size,
    tangents_at,
)
from cylshell_cli.plots._view import arrow

_ARROWS = 26


class Shown(NamedTuple):
    """A load, its number in the case, and its terms times the factor that it has in the picture."""

    number: int
    load: Any
    colour: str
    factor: float
    terms: tuple[Term, ...]

    @property
    def is_force(self) -> bool:
        return not isinstance(self.load, cylshell.Temperature | cylshell.EdgeMoment)


def shown_loads(case: Case, load_case: str | None) -> list[Shown]:
    mixtures: dict[str | None, Any] = {None: dict.fromkeys(case.load_cases, 1.0)}
    mixtures |= {name: {name: 1.0} for name in case.load_cases}
    mixtures |= {combination.name: combination.factors for combination in case.combinations}
    if load_case not in mixtures:
        known = ", ".join(name for name in mixtures if name is not None)
        raise cylshell.CaseError(
            "", f"there is no load case or combination {load_case!r}; choose from {known}"
        )
    terms: dict[str, list[Term]] = {}
    for loading in prepare(case).loadings:
        for term in loading:
            terms.setdefault(term.source, []).append(term)
    return [
        Shown(i, load, COLOURS[i % len(COLOURS)], factor, tuple(terms.get(f"load[{i}]", ())))
        for i, load in enumerate(case.loads)
        if (factor := mixtures[load_case].get(load.case))
    ]


def draw_loads(axes: Axes, problem: Problem, loads: Sequence[Shown]) -> None:
    """Each load has its own scale, and a layer of its own on the side from which it acts."""
    outline, size = problem.outline, section_size(problem.outline)
    depth = size * 0.26 / max(len(loads), 2.2)
    layers = dict.fromkeys((1, -1), 0.012 * size + max(t for t, _ in problem.bands[0].thicknesses) / 2)
    for shown in sorted(loads, key=lambda shown: shown.is_force):
        load, pieces = shown.load, _strongest(shown.terms)
        if isinstance(load, cylshell.SelfWeight | cylshell.EndCap):
            continue
        if isinstance(load, cylshell.Attachment):
            _attachment(axes, outline, shown, size)
        elif pieces and pieces[0][0].concentrated:
            _concentrated(axes, outline, shown, pieces[0][0], pieces[0][1], size)
        elif pieces:
            side = _side(outline, shown)
            layers[side] += _spread(axes, outline, shown, pieces, side, layers[side], depth) + 0.015 * size
        if isinstance(load, cylshell.Liquid) and load.up == "z" and pieces:
            y = outline_points(outline)[:, 0]
            axes.plot(
                [y.min(), y.mean(), y.max()],
                [load.level] * 3,
                "--",
                marker=7,
                markevery=[1],
                lw=0.8,
                c=shown.colour,
            )


def _strongest(terms: Sequence[Term]) -> list[tuple[Piece, float]]:
    """The pieces that act where the load is greatest along x, each with its factor there."""
    if not terms:
        return []
    lead = max((term.along for term in terms), key=lambda along: np.abs(along.values).max())
    factor = max(lead.values, key=abs)
    return [(piece, factor) for term in terms if term.along is lead for piece in term.across]


def _side(outline: Outline, shown: Shown) -> int:
    """-1 for the inner face."""
    load = shown.load
    if isinstance(load, cylshell.Liquid):
        return -1 if load.side == "inside" else 1
    if isinstance(load, cylshell.SurfaceLoad) and load.direction == "n" and outline.closed:
        return -1 if load.value * shown.factor > 0 and not (load.harmonics or load.around) else 1
    return 1


def _samples(outline: Outline, piece: Piece) -> tuple[Floats, Floats]:
    """Places for a smooth outline, then evenly spaced places for arrows."""
    fine = np.linspace(piece.start, piece.end, 2 + int(160 * (piece.end - piece.start) / outline.perimeter))
    length = outline.segments[piece.segment].length
    count = max(1, round(_ARROWS * (1.4 if outline.closed else 0.8) * length / outline.perimeter))
    even = (np.arange(count) + 0.5) * length / count
    return fine, even[(even >= piece.start) & (even < piece.end)]


def _in_section(outline: Outline, piece: Piece, s: Floats, factor: float) -> tuple[Floats, Floats]:
    """The force along x, and the force in (y, z)."""
    places, (along_x, along_s, along_n) = on_segment(piece.segment, s), factor * piece(s)
    return along_x, along_s[:, None] * tangents_at(outline, places) + along_n[:, None] * normals_at(
        outline, places
    )


def _spread(
    axes: Axes,
    outline: Outline,
    shown: Shown,
    pieces: Sequence[tuple[Piece, float]],
    side: int,
    gap: float,
    depth: float,
) -> float:
    """Returns the depth that it took up."""
    sampled = [(piece, factor * shown.factor, *_samples(outline, piece)) for piece, factor in pieces]
    if not shown.is_force or getattr(shown.load, "direction", "n") == "x":
        for piece, factor, fine, even in sampled:
            _band(
                axes,
                outline,
                shown,
                piece,
                factor,
                fine if not shown.is_force else even,
                side * (gap + depth / 6),
            )
        return depth / 3
    largest = max(
        np.abs(factor) * np.linalg.norm(piece(fine), axis=0).max() for piece, factor, fine, _ in sampled
    )
    if not largest:
        return 0.0
    arrows = []
    for piece, factor, fine, even in sampled:
        near, far, _ = _ordinates(outline, shown, piece, fine, factor * depth / largest, side, gap)
        axes.fill(*np.concatenate([near, far[::-1]]).T, color=shown.colour, alpha=0.12, lw=0)
        axes.plot(*far.T, color=shown.colour, lw=0.7)
        near, far, force = _ordinates(outline, shown, piece, even, factor * depth / largest, side, gap)
        arrows.append(np.hstack([(near + far - force) / 2, force]))
    rows = np.concatenate(arrows)
    rows = rows[np.hypot(*rows[:, 2:].T) > 0.12 * depth]
    heads: dict[str, Any] = {"width": 0.011, "headwidth": 4.5, "headlength": 5, "headaxislength": 4.5}
    axes.quiver(*rows.T, color=shown.colour, angles="xy", scale_units="xy", scale=1, units="inches", **heads)
    return depth


def _ordinates(
    outline: Outline, shown: Shown, piece: Piece, s: Floats, scale: float, side: int, gap: float
) -> tuple[Floats, Floats, Floats]:
    """The ends of each arrow, nearer the wall and further from it, and the arrow itself."""
    places, force = on_segment(piece.segment, s), _in_section(outline, piece, s, scale)[1]
    away = side * normals_at(outline, places)
    if (direction := getattr(shown.load, "direction", "n")) in "yz":
        axis = np.eye(2)["yz".index(direction)]
        facing = (away @ axis)[:, None]
        # A load in a flat plate's own plane is drawn beside the plate.
        if outline.segments[piece.segment].curvature or (np.abs(facing) > 0.2).all():
            away = np.where(facing < -1e-9, -axis, axis)
    near = points_at(outline, places) + gap * away
    outward = np.where((force * away).sum(axis=1) < -1e-9 * gap, -1.0, 1.0)[:, None]
    return near, near + outward * force, force


def _band(
    axes: Axes, outline: Outline, shown: Shown, piece: Piece, factor: float, s: Floats, offset: float
) -> None:
    """Heat and end moments are a stripe; forces along x are a row of dots or crosses."""
    places = on_segment(piece.segment, s)
    points = points_at(outline, places) + offset * normals_at(outline, places)
    if shown.is_force:
        _axial(axes, points, factor * piece(s)[0], shown.colour, 5)
    else:
        axes.plot(*points.T, color=shown.colour, lw=3, alpha=0.6, solid_capstyle="butt")


def _axial(axes: Axes, points: Floats, force: Floats, colour: str, size: float) -> None:
    """x points at the reader."""
    for chosen, marker, share in ((force != 0, "o", 1), (force > 0, ".", 0.5), (force < 0, "x", 0.7)):
        face = "white" if marker == "o" else colour
        axes.plot(*points[chosen].T, marker, color=colour, mfc=face, ms=size * share, mew=0.7, zorder=5)


def _concentrated(
    axes: Axes, outline: Outline, shown: Shown, piece: Piece, factor: float, size: float
) -> None:
    s = np.array([piece.start])
    point = points_at(outline, on_segment(piece.segment, s))
    if not shown.is_force:
        turn = "↺" if float(piece(s)[0, 0]) * factor * shown.factor > 0 else "↻"
        axes.text(
            point[0, 0], point[0, 1], turn, color=shown.colour, size=22, ha="center", va="center", zorder=5
        )
        return
    along_x, force = _in_section(outline, piece, s, factor * shown.factor)
    normal = normals_at(outline, on_segment(piece.segment, s))
    _push(axes, point, normal[0], along_x, force[0], shown.colour, size)


def _push(
    axes: Axes, point: Floats, normal: Floats, along_x: Floats, force: Floats, colour: str, size: float
) -> None:
    if strength := float(np.hypot(*force)):
        shaft = force / strength * 0.2 * size
        tail = point[0] if force @ normal > 1e-9 * strength else point[0] - shaft
        arrow(axes, tail, tail + shaft, colour, 1.8)
    _axial(axes, point, along_x, colour, 9)


def _attachment(axes: Axes, outline: Outline, shown: Shown, size: float) -> None:
    load, arc = shown.load, outline.segments[0]
    centre = (np.radians(load.phi) - arc.start_angle) / arc.curvature
    half = (load.size[1] if load.size else load.diameter) / 2
    places = on_segment(0, centre + np.linspace(-half, half, 21))
    points, normal, tangent = (find(outline, places) for find in (points_at, normals_at, tangents_at))
    axes.plot(*points.T, color=shown.colour, lw=5, solid_capstyle="butt", zorder=4)
    along_x, along_s, along_n = shown.factor * np.array(load.force)
    force = along_s * tangent[10] + along_n * normal[10]
    _push(axes, points[10:11], normal[10], np.array([along_x]), force, shown.colour, size)
