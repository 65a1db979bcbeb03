"""A parallel projection. Drawing the facets from back to front makes a solid picture with it."""

from typing import NamedTuple

import numpy as np
from matplotlib.axes import Axes
from numpy.typing import ArrayLike

from cylshell.plugin import Floats
from cylshell_cli.plots._figure import INK, PLAIN


class View(NamedTuple):
    """Rows: the page's right, its up, and towards the reader, each in (x, y, z)."""

    basis: Floats

    def flat(self, points: ArrayLike) -> Floats:
        return np.asarray(np.asarray(points) @ self.basis[:2].T)

    def nearness(self, points: Floats) -> Floats:
        return np.asarray(points @ self.basis[2])


def view_from(azimuth: float, elevation: float, *, standing: bool = False) -> View:
    """Degrees. The azimuth turns from +x towards +y, or on a standing shell from +y towards +z."""
    turn, rise = np.radians([azimuth, elevation])
    towards = np.array([np.cos(turn) * np.cos(rise), np.sin(turn) * np.cos(rise), np.sin(rise)])
    right = np.array([-np.sin(turn), np.cos(turn), 0.0])
    return View(np.roll([right, np.cross(towards, right), towards], int(standing), axis=1))


def arrow(axes: Axes, tail: ArrayLike, tip: ArrayLike, colour: str = INK, width: float = 1.2) -> None:
    style = {
        "arrowstyle": "-|>",
        "color": colour,
        "lw": width,
        "shrinkA": 0,
        "shrinkB": 0,
        "mutation_scale": 9,
    }
    ends = np.array([tail, tip], dtype=float)
    drawn = axes.annotate(
        "", tuple(ends[1]), tuple(ends[0]), arrowprops=style, zorder=6, annotation_clip=False
    )
    drawn.set_in_layout(False)
    axes.update_datalim(ends)


def write(axes: Axes, point: ArrayLike, text: str, colour: str = INK, size: float = 9) -> None:
    h, v = np.asarray(point, dtype=float)
    axes.text(h, v, text, color=colour, size=size, ha="center", va="center", zorder=7, **PLAIN)
    axes.update_datalim([(h, v)])


def draw_triad(axes: Axes, view: View, origin: Floats, length: float, colour: str = INK) -> None:
    for name, direction in zip("xyz", view.flat(np.eye(3)), strict=True):
        if (size := float(np.hypot(*direction))) > 0.1:
            arrow(axes, origin, origin + length * direction, colour, 0.8)
            write(axes, origin + length * direction * (1 + 0.25 / size), name, colour, 8)
