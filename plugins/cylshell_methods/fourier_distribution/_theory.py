"""How far Donnell's theory is from Sanders' on a barrel, judged from a few terms of a double series.

Each loading is laid as one half wave on the longest span, taken alone between diaphragms. Continuity and
shorter waves only stiffen the barrel, and bring the two theories closer.
"""

import numpy as np

from cylshell.plugin import Floats, Loading, Problem, Term

from ._layout import Layout, coefficients

_ORDERS = np.arange(0.0, 25)
_SINES, _COSINES = (wave(np.outer(_ORDERS, np.linspace(0, np.pi, 13))) for wave in (np.sin, np.cos))
# How u, v, w, the three forces and the three moments vary across.
_SHAPES = np.array([_SINES, _COSINES, _SINES, *[_SINES, _SINES, _COSINES] * 2])
# As in `cylshell.compare`: what causes little stress is judged against this share of what causes most.
_MINOR_STRESS = 0.1


def donnell_error(problem: Problem) -> float:
    layout = Layout.of(problem)
    span, k = int(layout.spans.argmax()), _ORDERS * np.pi / layout.width
    x = layout.stations[layout.first[span]]
    rigidity, thickness = problem.band_at(x).rigidity(0, x), float(layout.thickness[span])
    loads = np.stack([_loads(layout, loading, k, thickness) for loading in problem.loadings], axis=-1)
    donnell, sanders = (
        _fields(_strains(np.pi / layout.spans[span], k, layout.radius, full), rigidity, loads)
        for full in (0, 1)
    )
    size, gap = (np.abs(f).reshape(3, -1, loads.shape[-1]).max(axis=1) for f in (sanders, donnell - sanders))
    size[1:] = np.maximum(size[1:], _MINOR_STRESS * size[:0:-1] * [[6 / thickness], [thickness / 6]])
    # Local tangential loads bend a thick wall in short waves too, which the single half wave misses.
    return float((gap / size.clip(1e-200)).max() + layout.thickness.max() / layout.radius)


def _loads(layout: Layout, loading: Loading, k: Floats, thickness: float) -> Floats:
    """(harmonics, 9): three forces and six free strains."""

    def weight(term: Term) -> float:
        along = term.along
        return max(along.values, key=abs) * (1.0 if along.concentrated else along.x[-1] - along.x[0])

    loads = np.zeros((9, len(k)))
    for term in loading.forces:
        loads[:3] += weight(term) * coefficients(term, k, layout.width)
    for term in loading.heat:
        rise, difference = weight(term) * coefficients(term, k, layout.width)
        loads[3:5] += rise
        loads[6:8] -= difference / thickness
    return loads.T


def _strains(a: float, k: Floats, radius: float, full: int) -> Floats:
    """(harmonics, 6, 3), from u, v and w. `full` adds the terms that Donnell leaves out."""
    strains = np.zeros((len(k), 6, 3))
    strains[:, 0, 0] = -a
    strains[:, 1, 1], strains[:, 1, 2] = -k, 1 / radius
    strains[:, 2, 0], strains[:, 2, 1] = k, a
    strains[:, 3, 2] = -(a**2)
    strains[:, 4, 1], strains[:, 4, 2] = full * k / radius, -(k**2)
    strains[:, 5, 0], strains[:, 5, 1], strains[:, 5, 2] = (
        full * k / (2 * radius),
        -full * 1.5 * a / radius,
        2 * a * k,
    )
    return strains


def _fields(strains: Floats, rigidity: Floats, loads: Floats) -> Floats:
    """(9, places, loadings)."""
    work = strains.swapaxes(1, 2) @ rigidity
    moved = np.linalg.solve(work @ strains, loads[:, :3] + work @ loads[:, 3:])
    amplitudes = np.concatenate([moved, rigidity @ (strains @ moved - loads[:, 3:])], axis=1)
    return np.asarray(np.einsum("fmp,mfl->fpl", _SHAPES, amplitudes))
