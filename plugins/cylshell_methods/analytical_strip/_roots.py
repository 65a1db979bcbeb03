"""The characteristic roots, in closed form and real arithmetic.

exp(r x) solves the wall's equations where a quartic in r**2 vanishes. Its four roots fall into a fast pair
(edge bending) and a slow pair (ovalling), each complex or real. High harmonics crowd all four round n**2,
so the quartic is written in r**2 - n**2. Low ones have a tiny slow pair, which is divided out in r**2.
"""

import math
from typing import NamedTuple

import numpy as np

from cylshell_methods.analytical_strip._arithmetic import Arithmetic, Array, doubles
from cylshell_methods.analytical_strip._wall import Wall


class Roots(NamedTuple):
    """Each is (n, 2), for the fast and the slow pair.

    total, product  of the pair's two values of r**2.
    decay, beat     r = +-decay +- sqrt(-beat), so `beat` is the square of the wavenumber, or negative.
    reach           the largest size of r, in double precision.
    """

    total: Array
    product: Array
    decay: Array
    beat: Array
    reach: Array


def characteristic_roots(wall: Wall, orders: Array, arithmetic: Arithmetic) -> Roots:
    m = orders * orders
    lead, shifted, (linear, constant) = (_sanders if wall.theory == "sanders" else _love)(m, wall)
    (fast_sum, fast_product), (slow_sum, slow_product) = _factor([c / lead for c in shifted], arithmetic)
    total, product = fast_sum + 2 * m, fast_product + m * (fast_sum + m)
    small_product = constant / (product * lead)
    small_total = -(linear / lead + total * small_product) / product
    slow_gap = np.where(
        abs(slow_product) < small_product, slow_product - slow_sum**2 / 4, small_product - small_total**2 / 4
    )
    total, product, gap = (
        np.array(pairs).T
        for pairs in (
            (total, small_total),
            (product, small_product),
            (fast_product - fast_sum**2 / 4, slow_gap),
        )
    )
    width = abs(total + 2 * arithmetic.sqrt(product))
    decay, beat = arithmetic.sqrt(width) / 2, gap / np.where(width == 0, 1, width)
    real, square = doubles(decay), doubles(beat)
    reach = np.where(square > 0, np.sqrt(real**2 + abs(square)), real + np.sqrt(abs(square)))
    return Roots(total, product, decay, beat, reach)


Quartic = tuple[Array, list[Array], tuple[Array, Array]]


def _sanders(m: Array, wall: Wall) -> Quartic:
    """The leading coefficient, the other four in r**2 - m, and the last two in r**2. Here m = n**2."""
    _, k, nu, _ = wall
    plane, km, rigid = 1 - nu**2, m * k, m * k * (m - 1) ** 2
    common = (km * km * k + 4) * plane - km * (6 * k * nu**2) - 9 * k * nu**2
    shifted = [
        km * (20 * k),
        common + km * (12 * km - 24) + 9 * k,
        2 * m * (common - 8 * km + k),
        m * m * (common - km * (2 * k) + (k * k - 3 * k)),
    ]
    return k * (9 * k + 4), shifted, (-16 * rigid, rigid * m * (k + 4))


def _love(m: Array, wall: Wall) -> Quartic:
    _, k, nu, _ = wall
    plane, km = 1 - nu**2, m * k
    shifted = [
        km * (k * (3 + nu)),
        km * (km * (1 + nu) - (4 * nu + 8)) + 2 * plane * (1 + k),
        m * (km * (-4 - 4 * nu) + (4 * plane - k * (4 * nu**2 + 3 * nu + 1))),
        m * m * (2 * plane - k * (1 + nu) * (1 + 2 * nu)),
    ]
    linear = km * (m * m * (k * (nu - 1) - 8) + m * (4 * nu + 12) - (3 * nu + 5))
    return 2 * k * (k + 1), shifted, (linear, 2 * km * m * (m - 1) ** 2)


def _factor(monic: list[Array], arithmetic: Arithmetic) -> tuple[tuple[Array, Array], tuple[Array, Array]]:
    """(sum, product) of the roots of each real quadratic factor, the larger product first.

    Ferrari's formula gives at least half the digits, and Newton's method the rest.
    """
    c3, c2, c1, c0 = monic
    s, p = map(arithmetic.cast, _ferrari(*map(doubles, monic)))
    for _ in range(math.ceil(math.log2(arithmetic.digits / 4))):
        other_s, other_p = -c3 - s, c0 / p
        first, second = p + other_p + s * other_s - c2, s * other_p + other_s * p + c1
        ratio, ds, dp = other_p / p, other_s - s, other_p - p
        mixed = other_s - s * ratio
        determinant = ds * mixed - (1 - ratio) * dp
        s = s - (first * mixed - second * (1 - ratio)) / determinant
        p = p - (second * ds - first * dp) / determinant
    return (s, p), (-c3 - s, c0 / p)


def _ferrari(c3: Array, c2: Array, c1: Array, c0: Array) -> tuple[Array, Array]:
    """The two products add up to the largest real root of the resolvent cubic."""
    third, linear = c2 / 3, c3 * c1 - 4 * c0
    constant = (4 * c2 - c3 * c3) * c0 - c1 * c1
    p, q = linear / 3 - third * third, third**3 - (third * linear + constant) / 2
    cube = (q + np.where(q < 0, -1, 1) * np.sqrt(q * q + p**3 + 0j)) ** (1 / 3)
    real = np.copysign(abs(cube), q)
    both = third + np.where(q * q + p**3 > 0, real - p / real, 2 * cube.real)
    spread = np.copysign(np.sqrt(abs(c3 * c3 / 4 - c2 + both)), c1 - c3 * both / 2)
    return spread - c3 / 2, both / 2 + np.sqrt(abs(both * both / 4 - c0))
