"""Diagrams drawn on the section."""

from collections.abc import Sequence

import numpy as np
from matplotlib.axes import Axes
from matplotlib.collections import PolyCollection
from matplotlib.figure import Figure

from cylshell.plugin import Floats, Outline, Places
from cylshell_cli.plots._cuts import THROUGH_PEAKS, cuts_across
from cylshell_cli.plots._figure import INK, NEGATIVE, POSITIVE, name_panel, panels
from cylshell_cli.plots._lines import lines_across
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
    outline, across = subject.problem.outline, lines_across(subject.first, 181)
    cuts = cuts_across(subject, names, across, x, before=before)
    width, height = np.ptp(outline_points(outline), axis=0) / section_size(outline)
    shape = float(np.clip((height + 0.4) / (width + 0.4), 0.45, 0.8))
    figure, grid = panels(len(names), 2, (6.0 if len(names) == 1 else 3.8) * shape + 0.3)
    for axes, (name, cut) in zip(grid, cuts.items(), strict=True):
        name_panel(axes, f"{subject.heading(name)}\n{cut.where}")
        draw_section(axes, subject.problem, cut.x)
        if not note_if_blank(axes, cut.traces):
            side = -1 if name in _TENSION_SIDE else 1
            _draw(axes, outline, across.places(outline), cut.traces, side)
        axes.margins(0.13)
        axes.set_axis_off()
    remarks = [THROUGH_PEAKS] * (x is None) + ["Positive values are drawn along n"]
    remarks[-1] += ", but bending moments on the side in tension." if {*names} & {*_TENSION_SIDE} else "."
    remarks += ["Red is positive and blue negative."] * (len(subject.solutions) == 1)
    return finish(figure, subject, {name: cut.traces for name, cut in cuts.items()}, remarks)


def _draw(axes: Axes, outline: Outline, places: Places, traces: Sequence[Trace], side: int) -> None:
    largest = max(float(np.nanmax(np.abs(trace.values), initial=0)) for trace in traces)
    base, normal = points_at(outline, places), side * normals_at(outline, places)
    reach = normal * _depth(outline) / largest
    alone = traces[0].source == traces[-1].source
    gaps = np.flatnonzero(np.diff(places.segment)) + 1
    for trace in traces:
        tips = base + reach * trace.values[:, None]
        style = {"color": INK, "lw": 0.8} if alone else line_style(trace.source)
        h, v = np.insert(tips, gaps, np.nan, axis=0).T
        draw_line(axes, h, v, np.insert(trace.covered, gaps, True), style)
        if alone:
            _fill(axes, base, reach, trace.values, gaps)
    for i, value, text in peak_labels(traces):
        write_at(axes, base[i] + reach[i] * value, normal[i] * (-1 if value < 0 else 1), text)


def _depth(outline: Outline) -> float:
    """The largest ordinate: smaller where many short plates would run into each other."""
    share = 0.15 if outline.radius is not None else 0.1 if outline.chain == len(outline.segments) else 0.07
    return share * section_size(outline)


def _fill(axes: Axes, base: Floats, reach: Floats, values: Floats, gaps: Sequence[int] | Floats) -> None:
    finite = np.isfinite(values)
    breaks = np.union1d(gaps, np.flatnonzero(np.diff(finite)) + 1).astype(int)
    runs = [run for run in np.split(np.arange(len(values)), breaks) if finite[run[0]]]
    for colour, part in ((POSITIVE, np.maximum(values, 0)), (NEGATIVE, np.minimum(values, 0))):
        tips = base + reach * part[:, None]
        shapes = [np.concatenate([base[run], tips[run[::-1]]]) for run in runs]
        axes.add_collection(PolyCollection(shapes, facecolors=colour, alpha=0.3, lw=0))
