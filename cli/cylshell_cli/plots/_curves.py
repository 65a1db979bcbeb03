"""Curves along the span, across the unrolled section, and along beams and rings."""

from collections.abc import Callable, Mapping, Sequence
from typing import NamedTuple

import numpy as np
from matplotlib.axes import Axes
from matplotlib.figure import Figure

from cylshell import CaseError, Solution
from cylshell.plugin import Floats
from cylshell_cli._summary import with_unit
from cylshell_cli.plots._cuts import THROUGH_PEAKS, Cut, cuts_across, cuts_along
from cylshell_cli.plots._figure import GREY, PALE, label_axes, name_panel, panels
from cylshell_cli.plots._lines import Window, is_standing, joint_positions, lines_across, lines_along
from cylshell_cli.plots._marks import draw_line, finish, line_style, note_if_blank, peak_labels, write_at
from cylshell_cli.plots._values import Names, Solutions, Subject, Trace, checked_names

_POINTS = 161
_MOST_GUIDES = 40
_MEMBER_MEANINGS = {
    "N": "axial force",
    "My": "vertical bending, sagging positive",
    "Mz": "sideways bending",
    "T": "torque",
    "Vy": "sideways shear",
    "Vz": "vertical shear",
    "M": "bending in its plane",
    "M_out": "bending out of its plane",
    "sigma": "stress at the centroid",
    "sigma_top": "stress at the top",
    "sigma_bottom": "stress at the bottom",
    "sigma_min": "least corner stress",
    "sigma_max": "greatest corner stress",
    "sigma_wall": "stress at the wall",
}


class Base(NamedTuple):
    """The axis that curves stand on. `guides` mark supports, steps, rings or folds."""

    position: Floats
    label: str
    guides: Sequence[float]
    upright: bool = False


def plot_span(
    solutions: Solutions,
    quantities: Names = ("w", "Nx", "Ns", "Mx"),
    *,
    phi: float | None = None,
    segment: int | None = None,
    fraction: float | None = None,
    x: Window = None,
    envelope: bool = False,
) -> Figure:
    """Curves along x, at one place across: by default, that of each quantity's largest value.

    `x` is a range to zoom in on. The curves of a standing shell stand upright.
    """
    subject, names = Subject(solutions, envelope=envelope), checked_names(quantities)
    along = lines_along(subject.first, _POINTS, x)
    cuts = cuts_along(subject, names, along, phi, segment, fraction)
    chosen = any(value is not None for value in (phi, segment, fraction))
    return _wall_curves(subject, span_base(subject, along.x), cuts, [] if chosen else [THROUGH_PEAKS])


def plot_across(
    solutions: Solutions,
    quantities: Names = ("w", "Nx", "Ns", "Ms"),
    *,
    x: float | None = None,
    before: bool = False,
    phi: Window = None,
    envelope: bool = False,
) -> Figure:
    """Curves across the unrolled section, at one x: by default, that of each quantity's largest value.

    `phi` is a range to zoom in on.
    """
    subject, names = Subject(solutions, envelope=envelope), checked_names(quantities)
    across = lines_across(subject.first, _POINTS, phi)
    cuts = cuts_across(subject, names, across, x, before=before)
    return _wall_curves(subject, section_base(subject, across.position), cuts, [THROUGH_PEAKS] * (x is None))


def plot_beam(
    solutions: Solutions, quantities: Names = ("N", "My", "Vz", "T"), *, beam: int = 0, envelope: bool = False
) -> Figure:
    """Forces or stresses along one beam, numbered as in `Solution.beams`."""
    subject = Subject(solutions, envelope=envelope)
    x, before = lines_along(subject.first, _POINTS)

    def read(solution: Solution) -> dict[str, Floats]:
        after, ahead = (solution.beam_forces(beam, x, before=side) for side in (False, True))
        return {name: np.where(before, ahead[name], after[name]) for name in after}

    return _member_curves(subject, span_base(subject, x), quantities, read, lambda: subject.first.beams[beam])


def plot_ring(
    solutions: Solutions, quantities: Names = ("N", "M"), *, ring: int = 0, envelope: bool = False
) -> Figure:
    """Forces or stresses round one ring, numbered as in `Solution.rings`."""
    subject = Subject(solutions, envelope=envelope)
    across = lines_across(subject.first, _POINTS)

    def read(solution: Solution) -> dict[str, Floats]:
        return solution.ring_forces(ring, segment=across.segment, fraction=across.fraction)

    base = section_base(subject, across.position)
    return _member_curves(subject, base, quantities, read, lambda: subject.first.rings[ring])


def span_base(subject: Subject, x: Floats) -> Base:
    problem = subject.problem
    marks = {end.x or 0.0 for end in problem.ends} | {band.start for band in problem.bands}
    marks |= {ring.x for ring in problem.rings}
    guides = sorted(mark for mark in marks if x[0] < mark < x[-1])
    return Base(x, subject.with_unit("x"), guides, is_standing(subject.case))


def section_base(subject: Subject, position: Floats) -> Base:
    outline = subject.problem.outline
    if outline.radius is not None:
        return Base(position, "phi [deg]", ())
    label = with_unit("developed s, segment after segment", subject.first.unit("x"))
    return Base(position, label, joint_positions(outline)[1:-1].tolist())


def _wall_curves(subject: Subject, base: Base, cuts: Mapping[str, Cut], remarks: Sequence[str]) -> Figure:
    headings = {name: f"{subject.heading(name)}\n{cut.where}" for name, cut in cuts.items()}
    return _curves(subject, base, {name: cut.traces for name, cut in cuts.items()}, headings, remarks)


def _member_curves(
    subject: Subject,
    base: Base,
    quantities: Names,
    read: Callable[[Solution], dict[str, Floats]],
    member: Callable[[], str],
) -> Figure:
    results = [[read(part) for part in subject.parts(solution)] for solution in subject.solutions]
    names = checked_names(quantities, results[0][0])
    if any(name not in parts[0] for parts in results for name in names):
        raise CaseError("", "the overlaid solutions describe this member differently")
    # Wall forces times the section's width set the size of rounding in a member.
    width, covered = subject.problem.outline.perimeter, np.ones(len(base.position), dtype=bool)
    drawn: dict[str, list[Trace]] = {name: [] for name in names}
    for name in names:
        noise = subject.noise("tau_mid") if name[0] == "s" else subject.noise("Nx") * width
        noise *= width if name[0] in "MT" else 1.0
        for source, parts in enumerate(results):
            values = [np.where(np.abs(part[name]) <= noise, 0.0, part[name]) for part in parts]
            drawn[name] += subject.bounds(source, values, covered)
    headings = {name: f"{subject.with_unit(name)}: {_MEMBER_MEANINGS.get(name, '')}" for name in names}
    return _curves(subject, base, drawn, headings, [f"In {member()}."])


def _curves(
    subject: Subject,
    base: Base,
    drawn: Mapping[str, Sequence[Trace]],
    headings: Mapping[str, str],
    remarks: Sequence[str],
) -> Figure:
    columns = 3 if base.upright and len(drawn) == 3 else 2
    figure, grid = panels(len(drawn), columns, 3.6 if len(drawn) == 1 else 3.1 if base.upright else 2.4)
    for axes, (name, traces) in zip(grid, drawn.items(), strict=True):
        name_panel(axes, headings[name] if columns == 2 else headings[name].replace(": ", "\n"))
        _draw(axes, base, traces, subject.with_unit(name))
    return finish(figure, subject, drawn, remarks)


def _draw(axes: Axes, base: Base, traces: Sequence[Trace], label: str) -> None:
    turn = -1 if base.upright else 1
    label_axes(axes, *(base.label, label)[::turn])
    zero_line, guide_line = (axes.axhline, axes.axvline)[::turn]
    zero_line(0, color=GREY, lw=0.7)
    for guide in base.guides if len(base.guides) <= _MOST_GUIDES else ():
        guide_line(guide, color=PALE, lw=1.0, zorder=0)
    for trace in traces:
        h, v = (base.position, trace.values)[::turn]
        draw_line(axes, h, v, trace.covered, line_style(trace.source))
    if traces and traces[0].source == traces[-1].source:
        fill = axes.fill_betweenx if base.upright else axes.fill_between
        other = traces[1].values if len(traces) > 1 else 0.0
        fill(
            base.position,
            traces[0].values,
            other,
            color=line_style(traces[0].source)["color"],
            alpha=0.1,
            lw=0,
        )
    ends = (base.position[0], base.position[-1])
    for i, value, text in peak_labels(traces):
        inward = -round(1.25 * ((base.position[i] - ends[0]) / (ends[1] - ends[0]) - 0.5) * 1.4)
        outward = -1 if value < 0 else 1
        away = (-outward, inward or 1) if base.upright else (inward, outward)
        write_at(axes, (base.position[i], value)[::turn], away, text)
    (axes.set_ylim if base.upright else axes.set_xlim)(ends)
    axes.margins(0.16)
    value_axis = "x" if base.upright else "y"
    axes.locator_params(axis="x", nbins=4 if base.upright else 6)
    axes.locator_params(axis="y", nbins=6)
    if note_if_blank(axes, traces):
        getattr(axes, f"set_{value_axis}ticks")([0])
