"""The structure with its loads and supports, before any solving."""

import textwrap
from collections.abc import Sequence

import numpy as np
from matplotlib.artist import Artist
from matplotlib.axes import Axes
from matplotlib.figure import Figure
from matplotlib.patches import Patch

from cylshell import Case
from cylshell.plugin import Floats, Outline, Problem, Support, prepare
from cylshell_cli._summary import with_unit
from cylshell_cli.plots._elevation import Elevation, support_words
from cylshell_cli.plots._figure import (
    GREY,
    INK,
    SMALL,
    caption,
    clipped,
    label_axes,
    legend,
    name_panel,
    panels,
)
from cylshell_cli.plots._lines import is_standing
from cylshell_cli.plots._loads import Shown, draw_loads, shown_loads
from cylshell_cli.plots._outline import (
    beam_corners,
    draw_section,
    normals_at,
    on_segment,
    points_at,
    section_size,
    tangents_at,
)
from cylshell_cli.plots._view import write
from cylshell_cli.plots._words import describe_load

_MOST_LOADS = 8
_MOST_NUMBERS = 30


def plot_case(case: Case, *, load_case: str | None = None) -> Figure:
    """The section and the elevation, with supports, stiffeners and loads: all, or one case or combination."""
    problem, standing, loads = prepare(case), is_standing(case), shown_loads(case, load_case)
    remarks = [
        "The section is to scale, with x towards the reader; the elevation is not.",
        "Each load has its own scale.",
    ]
    if load_case is not None:
        remarks.insert(0, f"Loads: {clipped(load_case)}.")
    if len(loads) > _MOST_LOADS:
        remarks.append(f"Only the first {_MOST_LOADS} of {len(loads)} loads are drawn.")
        loads = loads[:_MOST_LOADS]
    labels = [_label(case, shown) for shown in loads]
    key_height = 0.16 * sum(label.count("\n") + 1 for label in labels)
    figure, (section, side) = panels(2, 2, (3.2 if problem.outline.closed else 2.6) + key_height)
    x, y, z = (with_unit(name, case.units.length if case.units else "") for name in "xyz")

    draw_section(section, problem, thick=True)
    draw_loads(section, problem, loads)
    _name_places(section, problem.outline)
    for edge in problem.edges:
        _edge_support(section, problem, edge)
    name_panel(section, "Section")
    label_axes(section, y, z)
    section.margins(0.08)

    elevation = Elevation(side, problem, standing=standing)
    elevation.draw_shell()
    elevation.draw_loads(loads)
    name_panel(side, "Elevation, and each load's size along x")
    label_axes(side, *((z, x) if standing else (x, z)))
    side.margins(0.08)
    for axes in (section, side):
        axes.locator_params(nbins=5)
    if loads:
        handles: Sequence[Artist] = [Patch(fc=(shown.colour, 0.3), ec=shown.colour) for shown in loads]
        legend(figure, handles, labels, 1)
    caption(figure, case.title, remarks)
    return figure


def _label(case: Case, shown: Shown) -> str:
    factor = "" if shown.factor == 1 else f", times {shown.factor:g}"
    group = f" ({clipped(shown.load.case, 30)}{factor})" if len(case.load_cases) > 1 or factor else ""
    return textwrap.fill(clipped(f"{shown.number}{group}: {describe_load(case, shown.load)}", 230), 118)


def _name_places(axes: Axes, outline: Outline) -> None:
    """Segment numbers on a folded section, and phi round a circular one."""
    if outline.radius is None:
        badge = {"boxstyle": "circle,pad=0.18", "facecolor": "white", "edgecolor": GREY, "linewidth": 0.6}
        for i in range(0, len(outline.segments), 1 + len(outline.segments) // _MOST_NUMBERS):
            y, z = outline.segments[i].position(outline.segments[i].length / 2)
            axes.text(float(y), float(z), str(i), size=7, ha="center", va="center", bbox=badge, zorder=4.5)
    elif outline.closed:
        for phi in (0, 90, 180, -90):
            angle = np.radians(phi)
            point = 0.5 * outline.radius * np.array([np.sin(angle), np.cos(angle)])
            write(axes, point, f"{'phi = ' * (phi == 0)}{phi}°", GREY, 8)


def _edge_support(axes: Axes, problem: Problem, edge: Support) -> None:
    outline, size = problem.outline, section_size(problem.outline)
    place = on_segment(edge.segment or 0, edge.s or 0.0)
    point, normal = points_at(outline, place), normals_at(outline, place)
    outward = tangents_at(outline, place) * (-1 if edge.name == "left" else 1)
    joint = 0 if edge.name == "left" else outline.chain
    hung = [beam_corners(outline, beam)[:, 1].min() for beam in problem.beams if beam.joint == joint]
    foot, unit = np.array([point[0], min([point[1], *hung])]), 0.045 * size
    if edge.kind == "valley":
        axes.plot([point[0]] * 2, [foot[1] - unit, point[1] + 4 * unit], color=INK, lw=0.8, ls="-.")
    elif edge.kind == "clamped":
        corners = [
            point + unit * (a * normal + b * outward) for a, b in ((-1, 0), (1, 0), (1, 0.7), (-1, 0.7))
        ]
        axes.fill(*np.transpose(corners), facecolor="none", edgecolor=GREY, hatch="//////", lw=0)
        axes.plot(*np.transpose(corners[:2]), color=INK, lw=1.5)
    elif edge.kind == "diaphragm":
        _prop(axes, point, -normal * unit, "white")
    elif edge.kind != "free":
        _prop(axes, foot, np.array([0.0, -unit]), INK if edge.kind == "pinned" else "white")
    below = foot - (0, (2.2 if edge.fixed else 1.0) * unit)
    label = axes.text(
        below[0],
        below[1],
        support_words(edge).replace(" +", "\n+"),
        color=GREY,
        ha="center",
        va="top",
        **SMALL,
    )
    label.set_in_layout(False)
    axes.update_datalim([below - unit, below + unit])


def _prop(axes: Axes, apex: Floats, drop: Floats, face: str) -> None:
    """A triangle that holds its apex in the direction of `drop`; a filled one holds it both ways."""
    half = 0.6 * np.array([drop[1], -drop[0]])
    corners = np.array([apex, apex + drop + half, apex + drop - half])
    axes.fill(*corners.T, facecolor=face, edgecolor=INK, lw=0.9, zorder=4)
