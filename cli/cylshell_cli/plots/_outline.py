"""The cross-section itself: its wall and beams, to scale."""

import numpy as np
from matplotlib.axes import Axes
from matplotlib.collections import PolyCollection

from cylshell.plugin import Floats, Outline, Places, Problem, Stringer
from cylshell_cli.plots._figure import INK

BEAM = "#aab3bc"


def points_at(outline: Outline, places: Places) -> Floats:
    """(..., 2), holding y and z."""
    return np.stack(outline.position(places), axis=-1)


def normals_at(outline: Outline, places: Places) -> Floats:
    angle = outline.angle(places)
    return np.stack([np.sin(angle), np.cos(angle)], axis=-1)


def tangents_at(outline: Outline, places: Places) -> Floats:
    return np.asarray(normals_at(outline, places)[..., ::-1] * (1, -1))


def on_segment(segment: int, s: Floats | float) -> Places:
    return Places(np.full(np.shape(s), segment, dtype=np.intp), np.asarray(s, dtype=float))


def segment_places(outline: Outline) -> list[Places]:
    """Enough places on each segment to draw it smoothly."""
    return [
        on_segment(i, np.linspace(0, arc.length, 2 + int(30 * abs(arc.curvature) * arc.length)))
        for i, arc in enumerate(outline.segments)
    ]


def outline_points(outline: Outline) -> Floats:
    return np.concatenate([points_at(outline, places) for places in segment_places(outline)])


def section_size(outline: Outline) -> float:
    return float(np.ptp(outline_points(outline), axis=0).max())


def beam_corners(outline: Outline, beam: Stringer) -> Floats:
    """A rectangular beam's four corners in turn; for any other, its centroid alone."""
    centre = np.add(outline.joints[beam.joint], beam.offset)
    if beam.rectangle is None:
        return np.array([centre])
    return np.asarray(centre + np.array([(-1, -1), (-1, 1), (1, 1), (1, -1)]) * beam.rectangle / 2)


def draw_section(axes: Axes, problem: Problem, *, thick: bool) -> None:
    """The wall at its thickness at the start, or as its mid-surface alone."""
    outline, band, walls = problem.outline, problem.bands[0], []
    for i, places in enumerate(segment_places(outline)):
        middle, half = (
            points_at(outline, places),
            normals_at(outline, places) * band.thickness(i, 0) / 2 * thick,
        )
        walls.append(np.concatenate([middle + half, (middle - half)[::-1]]))
    axes.add_collection(PolyCollection(walls, facecolors=INK, edgecolors=INK, lw=1.3, zorder=3))
    for beam in problem.beams:
        corners = beam_corners(outline, beam)
        if beam.rectangle:
            axes.fill(*corners.T, facecolor=BEAM, edgecolor=INK, lw=0.8, zorder=2.5)
        else:
            link = np.array([outline.joints[beam.joint], corners[0]])
            axes.plot(*link.T, "o-", markevery=[1], color=INK, mfc=BEAM, ms=6, lw=0.8, zorder=3.5)
    axes.set_aspect("equal", adjustable="datalim")
    axes.autoscale_view()
