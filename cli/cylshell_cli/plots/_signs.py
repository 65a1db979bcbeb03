"""The sketch of axes and signs."""

from collections.abc import Iterator
from itertools import pairwise

import numpy as np
from matplotlib.axes import Axes
from matplotlib.figure import Figure

from cylshell.plugin import Floats
from cylshell_cli.plots._figure import GREY, INK, NEGATIVE, POSITIVE, name_panel, new_figure
from cylshell_cli.plots._view import arrow, draw_triad, view_from, write

# On the element these are x, s and n. The two faces in view are those that look along +x and +s.
X, S, N = np.eye(3)
_EYE = view_from(38, 27)
_HALF = np.array([1.0, 1.0, 0.22])
_GREEN = "#00795a"


def plot_signs() -> Figure:
    """The axes, and each force and moment in its positive sense."""
    figure = new_figure(5.6)
    grid = figure.subplots(2, 2).ravel()
    headings = (
        "Axes and displacements",
        "Membrane forces: tension is positive",
        "Bending: positive with the inner face in tension",
        "Twisting: positive shear on the inner face",
    )
    for axes, heading, draw in zip(grid, headings, (_axes, _membrane, _bending, _twisting), strict=True):
        name_panel(axes, heading)
        draw(axes)
        axes.set_aspect("equal", adjustable="datalim")
        axes.margins(0.06)
        axes.autoscale_view()
        axes.set_axis_off()
    return figure


def _on_barrel(x: float | Floats, phi: float | Floats) -> Floats:
    return np.stack(np.broadcast_arrays(x, np.sin(np.radians(phi)), np.cos(np.radians(phi))), axis=-1)


def _axes(axes: Axes) -> None:
    eye, length, edge, phi = view_from(24, 20), 2.6, 58.0, 30.0
    sweep = np.linspace(-edge, edge, 41)
    for a, b in pairwise(sweep):
        strip = _on_barrel(np.array([0, length, length, 0]), np.array([a, a, b, b]))
        tone = str(0.93 - 0.16 * (a / edge - 0.2) ** 2)
        axes.fill(*eye.flat(strip).T, facecolor=tone, edgecolor=tone, lw=0.4)
    for line in (
        _on_barrel(length, sweep),
        _on_barrel(0.0, sweep[11:]),
        _on_barrel(np.array([0, length]), edge),
    ):
        axes.plot(*eye.flat(line).T, color=INK, lw=0.9)
    centre = length * X
    for angle, start in ((0.0, 0.62), (phi, 0.0)):
        radius = centre + np.outer([start, 1], _on_barrel(0.0, angle))
        axes.plot(*eye.flat(radius).T, color=GREY, lw=0.7, ls="--")
    _curved_arrow(axes, eye.flat(centre + 0.68 * _on_barrel(0.0, np.linspace(0, phi, 12))), GREY)
    write(axes, eye.flat(centre + 0.8 * _on_barrel(0.0, phi / 2)), "phi", GREY)
    draw_triad(axes, eye, eye.flat(centre), 0.42)
    point, normal = _on_barrel(1.3, phi), _on_barrel(0.0, phi)
    for name, way, aside in (
        ("x, u", 0.9 * X, (-0.1, 0.1)),
        ("s, v", 0.6 * np.cross(normal, X), (0.18, 0.0)),
        ("n, w", 0.5 * normal, (0.2, -0.04)),
    ):
        arrow(axes, eye.flat(point), eye.flat(point + way), POSITIVE)
        write(axes, eye.flat(point + way) + np.array(aside), name, POSITIVE)
    write(axes, eye.flat(_on_barrel(length, -edge)) - (0.05, 0.12), "left edge", GREY, 8)
    write(axes, eye.flat(_on_barrel(length, edge)) + np.array([0.2, -0.12]), "right edge", GREY, 8)
    write(axes, eye.flat(_on_barrel(0.0, -12.0)) + np.array([0, 0.1]), "start, x = 0", GREY, 8)


def _element(axes: Axes) -> None:
    for out, first, second, tone in ((N, X, S, "0.95"), (X, S, N, "0.86"), (S, X, N, "0.8")):
        corners = [out + a * first + b * second for a, b in ((-1, -1), (1, -1), (1, 1), (-1, 1))]
        axes.fill(*_EYE.flat(corners * _HALF).T, facecolor=tone, edgecolor=GREY, lw=0.8)
    origin = _HALF * N - 0.25 * (X + S)
    for name, way in (("x", X), ("s", S), ("n, outward", N)):
        arrow(axes, _EYE.flat(origin), _EYE.flat(origin + 0.6 * way), GREY, 0.8)
        write(axes, _EYE.flat(origin + 0.76 * way), name, GREY, 8)
    axes.update_datalim([(-2.0, -1.3), (2.0, 1.2)])


def _faces() -> Iterator[tuple[str, Floats, Floats]]:
    """Each face in view: its letter, its outward direction, and the direction along it."""
    yield "x", X, S
    yield "s", S, X


def _force(axes: Axes, tail: Floats, tip: Floats, colour: str) -> None:
    arrow(axes, _EYE.flat(tail), _EYE.flat(tip), colour, 1.5)


def _curved_arrow(axes: Axes, path: Floats, colour: str, width: float = 0.8) -> None:
    axes.plot(*path[:-1].T, color=colour, lw=width, zorder=6)
    arrow(axes, path[-3], path[-1], colour, width)


def _membrane(axes: Axes) -> None:
    _element(axes)
    for letter, out, along in _faces():
        _force(axes, out, 2.0 * out, POSITIVE)
        write(axes, _EYE.flat(2.3 * out), f"N{letter}", POSITIVE)
        _force(axes, out - 0.7 * along, out + 0.7 * along, NEGATIVE)
        write(axes, _EYE.flat(out + 0.55 * along - 0.45 * N), "Nxs", NEGATIVE)


def _bending(axes: Axes) -> None:
    _element(axes)
    turn = np.radians(np.linspace(-105, 105, 24))[:, None]
    for letter, out, along in _faces():
        # It leaves the inner face outwards, and comes back to push on the outer face.
        path = out * (1.3 + 0.48 * np.cos(turn)) + 0.42 * np.sin(turn) * N - 0.45 * along
        _curved_arrow(axes, _EYE.flat(path), POSITIVE, 1.5)
        write(axes, _EYE.flat(2.15 * out - 0.45 * along), f"M{letter}", POSITIVE)
        # With Qx = Mx,x + Mxs,s, the shear on the +x face acts against n.
        foot = out + 0.4 * along
        _force(axes, foot + 0.15 * N, foot - 0.7 * N, _GREEN)
        write(axes, _EYE.flat(foot - 0.88 * N), f"Q{letter}", _GREEN)


def _twisting(axes: Axes) -> None:
    _element(axes)
    for _, out, along in _faces():
        for side in (-1, 1):
            middle = out + side * 0.12 * N
            _force(axes, middle + side * 0.6 * along, middle - side * 0.6 * along, NEGATIVE)
        write(axes, _EYE.flat(out - 0.55 * N), "Mxs", NEGATIVE)
