"""The few operations that differ between double precision and mpmath. All else is shared."""

from collections.abc import Callable
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

# Doubles, or mpmath numbers held as objects.
Array = NDArray[Any]


class Arithmetic(NamedTuple):
    digits: int
    cast: Callable[[Any], Array]
    sqrt: Callable[[Array], Array]
    exp: Callable[[Array], Array]
    cos: Callable[[Array], Array]
    sin: Callable[[Array], Array]
    solve: Callable[[Array, Array], Array]

    def zeros(self, *shape: int) -> Array:
        return self.cast(np.zeros(shape))

    def identity(self, size: int) -> Array:
        return self.cast(np.eye(size))


def doubles(values: Any) -> Array:
    return np.asarray(values, dtype=float)


def _exp_without_underflow(exponents: Array) -> Array:
    """Subnormal numbers would slow every later product."""
    return np.asarray(np.exp(np.maximum(exponents, -150.0)))


DOUBLE = Arithmetic(16, doubles, np.sqrt, _exp_without_underflow, np.cos, np.sin, np.linalg.solve)


def _dithered(values: Any) -> Array:
    exact = doubles(values)
    return np.asarray(exact * (1 + 1e-15 * np.cos(1 + np.arange(exact.size)).reshape(exact.shape)))


# Every number that enters is off in its last digit, so that a second solve rounds differently.
DITHERED = DOUBLE._replace(cast=_dithered)


def arithmetic_with(digits: int | None) -> Arithmetic:
    if digits is None:
        return DOUBLE
    import mpmath

    # A context of its own leaves the caller's precision, and other threads', alone.
    context = mpmath.mp.clone()
    context.dps = digits
    convert, sqrt, exp, cos, sin = (
        np.frompyfunc(getattr(context, name), 1, 1) for name in ("mpf", "sqrt", "exp", "cos", "sin")
    )
    return Arithmetic(digits, lambda values: convert(doubles(values)), sqrt, exp, cos, sin, _eliminate)


def _eliminate(matrices: Array, right: Array) -> Array:
    """Gauss-Jordan on a stack. mpmath's own solver takes a graded matrix for a singular one."""
    count, size, _ = matrices.shape
    work = np.concatenate([matrices, np.broadcast_to(right, (count, *right.shape[-2:]))], axis=2)
    each = np.arange(count)
    for i in range(size):
        best = i + np.abs(work[:, i:, i]).argmax(axis=1)
        pivot = work[each, best, i + 1 :] / work[each, best, i, None]
        work[each, best] = work[:, i]
        work[:, :, i + 1 :] -= work[:, :, i, None] * pivot[:, None]
        work[:, i, i + 1 :] = pivot
    return work[:, :, size:]
