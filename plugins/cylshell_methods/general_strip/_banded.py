"""Banded Cholesky factors for uncoupled harmonics, laid end to end in one matrix."""

import numpy as np
from scipy.linalg.lapack import dpbtrf, dpbtrs

from cylshell.plugin import Floats
from cylshell_methods.general_strip._equations import Solver
from cylshell_methods.general_strip._model import Model

_ENTRIES_AT_ONCE = 1_000_000


def band_factor(band: Floats, boost: float) -> Floats:
    """`band[j, d]` is the entry d rows below the diagonal in column j."""
    band[:, 0] *= 1 + boost
    factor, failed = dpbtrf(band.T, lower=1, overwrite_ab=1)
    if failed:
        raise np.linalg.LinAlgError
    return np.asarray(factor)


def wave_solver(model: Model, boost: float) -> Solver:
    rows, functions, cells, _ = model.numbers.shape
    size = 3 * functions
    stiffness = np.zeros((rows, cells, functions, 3, functions, 3))
    known: dict[int, Floats] = {}
    for part in model.parts:
        if id(part.across) not in known:
            across = part.across.stiffness().transpose(0, 3, 5, 1, 2, 4)
            known[id(part.across)] = across.reshape(-1, 9 * cells)
        along = part.products().reshape(len(part.table), -1, functions**2).swapaxes(1, 2)
        product = (along @ known[id(part.across)]).reshape(-1, functions, functions, cells, 3, 3)
        stiffness[part.rows] += product.transpose(0, 3, 1, 4, 2, 5)
    # An element's unknowns are consecutive, but for the slopes of u and v in the next.
    depth = size + 2
    numbers, flat = model.numbers.swapaxes(1, 2).reshape(-1, size), stiffness.reshape(-1, size * size)
    band, step = np.zeros(model.size * depth), _ENTRIES_AT_ONCE // size**2
    for first in range(0, len(numbers), step):
        some = numbers[first : first + step]
        below = some[:, :, None] - some[:, None]
        wanted = np.flatnonzero((below >= 0) & (some[:, :, None] < model.size))
        np.add.at(
            band, (below + some[:, None] * depth).ravel()[wanted], flat[first : first + step].ravel()[wanted]
        )
    factor = band_factor(band.reshape(-1, depth), boost)

    def solve(loads: Floats) -> Floats:
        moved = np.zeros_like(loads)
        moved[:-1] = dpbtrs(factor, loads[:-1], lower=1)[0]
        return moved

    return solve
