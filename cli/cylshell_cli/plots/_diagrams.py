"""Diagrams drawn on the section."""

from collections.abc import Sequence

import numpy as np
from matplotlib.axes import Axes
from matplotlib.collections import LineCollection, PolyCollection
from matplotlib.figure import Figure

from cylshell.plugin import Floats, Outline
from cylshell_cli.plots._cuts import cuts_across
from cylshell_cli.plots._figure import INK, NEGATIVE, POSITIVE, name_panel, panels
from cylshell_cli.plots._lines import Across, lines_across
from cylshell_cli.plots._marks import draw_line, finish, line_style, note_if_blank, peak_labels, write_at
from cylshell_cli.plots._outline import draw_section, normals_at, outline_points, points_at, section_size
from cylshell_cli.plots._values import Names, Solutions, Subject, Trace, checked_names

_TENSION_SIDE = ("Mx", "Ms")


def plot_section(
    solutions: Solutions,
    quantities: Names = ("Nx", "Ns", "Nxs", "Ms"),
    *,
    x: float | None = None,
    before: bool = False,
    envelope: bool = False,
) -> Figure:
    """Diagrams on the section at one x: by default, that of each quantity's largest value.

    Positive values are drawn along n, and bending moments on the side in tension.
    """
    subject, names = Subject(solutions, envelope=envelope), checked_names(quantities)
    outline = subject.problem.outline
    across, cuts = cuts_across(subject, names, lines_across(subject.first, 181), x, before=before)
    wall, depth = outline_points(outline), _depth(outline)
    frame = np.array([wall.min(axis=0) - depth, wall.max(axis=0) + depth])
    width, height = frame[1] - frame[0]
    shape = float(np.clip(height / width, 0.35, 0.72))
    figure, grid = panels(len(names), 2, (6.0 if len(names) == 1 else 3.8) * shape + 0.35)
    for axes, (name, traces) in zip(grid, cuts.traces.items(), strict=True):
        name_panel(axes, f"{subject.heading(name)}\n{cuts.where[name]}")
        draw_section(axes, subject.problem, thick=False)
        if not note_if_blank(axes, traces):
            side = -1 if name in _TENSION_SIDE else 1
            _draw(axes, outline, across, traces, side)
        axes.update_datalim(frame)
        axes.margins(0.06)
        axes.set_axis_off()
    remarks = [*cuts.remarks, "Positive values are drawn along n"]
    remarks[-1] += ", but bending moments on the side in tension." if {*names} & {*_TENSION_SIDE} else "."
    remarks += ["Red is positive and blue negative."] * (len(subject.solutions) == 1)
    return finish(figure, subject, cuts.traces, remarks)


def _draw(axes: Axes, outline: Outline, across: Across, traces: Sequence[Trace], side: int) -> None:
    places = across.places(outline)
    largest = max(float(np.nanmax(np.abs(trace.values), initial=0)) for trace in traces)
    base, normal = points_at(outline, places), side * normals_at(outline, places)
    reach = normal * _depth(outline) / largest
    alone = traces[0].source == traces[-1].source
    for trace in traces:
        tips = base + reach * trace.values[:, None]
        style = {"color": INK, "lw": 0.8} if alone else line_style(trace.source)
        draw_line(axes, tips, trace.covered, across.folds, style)
        if outline.radius is None or not outline.closed:
            # Each plate's diagram is closed at its ends, to show which plate it belongs to.
            ends = [0, *(i - 1 for i in across.folds), *across.folds, -1]
            axes.add_collection(
                LineCollection(list(np.stack([base[ends], tips[ends]], axis=1)), color=style["color"], lw=0.5)
            )
    if alone:
        _fill(axes, base, reach, traces[0].values, traces[-1].values, across.folds)
    for i, value, text in peak_labels(traces):
        write_at(
            axes,
            base[i] + reach[i] * value,
            normal[i] * (-1 if value < 0 else 1),
            text.replace(" (", "\n(", 1),
        )


def _depth(outline: Outline) -> float:
    """The largest ordinate: smaller where many short plates would run into each other."""
    share = 0.15 if outline.radius is not None else 0.1 if outline.chain == len(outline.segments) else 0.075
    return share * section_size(outline)


def _fill(
    axes: Axes, base: Floats, reach: Floats, least: Floats, greatest: Floats, folds: Sequence[int]
) -> None:
    finite = np.isfinite(least + greatest)
    breaks = np.union1d(folds, np.flatnonzero(np.diff(finite)) + 1).astype(int)
    runs = [run for run in np.split(np.arange(len(finite)), breaks) if finite[run[0]]]
    for colour, part in ((POSITIVE, np.maximum(greatest, 0)), (NEGATIVE, np.minimum(least, 0))):
        tips = base + reach * part[:, None]
        shapes = [np.concatenate([base[run], tips[run[::-1]]]) for run in runs]
        axes.add_collection(PolyCollection(shapes, facecolors=colour, alpha=0.3, lw=0))
