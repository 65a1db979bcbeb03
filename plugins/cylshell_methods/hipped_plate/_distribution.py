"""Distribution along a chain of members, each with a carry-over factor of a half.

It serves both for the slab's moments and for the shear forces between plates. Values are signed as bending
moments are, so a joint is in balance when the two member ends that meet there are equal.
"""

from collections.abc import Iterator

import numpy as np

from cylshell.plugin import Floats

_SETTLED, _MOST_CYCLES = 1e-5, 30


def distribute(stiffness: Floats, fixed: Floats, outer: Floats | float = 0.0) -> Floats:
    """The limit of the cycles, (joints, cases), from their three-moment equations.

    `fixed` is (2, members, cases): each member's fixed-end values. `outer` is those that the first and last
    joints must have, (2, cases).
    """
    f, count = stiffness.max() / stiffness, len(stiffness) + 1
    matrix, right = np.eye(count), np.zeros((count, fixed.shape[2]))
    right[[0, -1]] = outer
    inner, (near, far) = np.arange(1, count - 1), fixed * f[:, None]
    matrix[inner, inner - 1], matrix[inner, inner + 1] = f[:-1], f[1:]
    matrix[inner, inner] = 2 * (f[:-1] + f[1:])
    right[inner] = (near + 2 * far)[:-1] + (2 * near + far)[1:]
    return np.asarray(np.linalg.solve(matrix, right))


def cycles(stiffness: Floats, fixed: Floats, outer: Floats) -> Iterator[tuple[str, Floats]]:
    """The rows of the table for one case, each (2, members), as worked by hand."""
    share = np.ones((2, len(stiffness)))
    share[0, 1:] = stiffness[1:] / (stiffness[:-1] + stiffness[1:])
    share[1, :-1] = 1 - share[0, 1:]
    yield "share", share
    yield "fixed end", fixed
    total, size = fixed.copy(), max(np.abs(fixed).max(), np.abs(outer).max())
    for cycle in range(1, _MOST_CYCLES + 1):
        facing = np.array([np.append(outer[0], total[1, :-1]), np.append(total[0, 1:], outer[1])])
        balance = share * (facing - total)
        total += balance
        yield f"balance {cycle}", balance
        if np.abs(balance).max() <= _SETTLED * size:
            break
        carried = -balance[::-1] / 2
        total += carried
        yield f"carry over {cycle}", carried
    yield "sum", total
