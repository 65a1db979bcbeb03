"""Expected values are the closed forms of textbook Fourier series."""

import numpy as np
import pytest

from cylshell.numerics.series import next_highest, summation_weights, tapered_weights

ANGLES = np.linspace(0.2, np.pi, 40)
WITH_THE_KINK = np.append(0.0, ANGLES)
SERIES = {
    "jump": (lambda n, a: np.sin(n * a) / n, ANGLES, lambda a: (np.pi - a) / 2),
    "kink": (
        lambda n, a: np.cos(n * a) / n**2,
        WITH_THE_KINK,
        lambda a: np.pi**2 / 6 - np.pi * a / 2 + a**2 / 4,
    ),
    "logarithm": (lambda n, a: np.cos(n * a) / n, ANGLES, lambda a: -np.log(2 * np.sin(a / 2))),
    "spike": (lambda n, a: np.cos(n * a), ANGLES, lambda a: np.full_like(a, -0.5)),
}


def error_and_slip(name, highest):
    term, angles, exact = SERIES[name]
    orders = np.arange(1, highest + 1)
    value, slip = summation_weights(orders, highest) @ term(orders[:, None], angles)
    return np.abs(value - exact(angles)).max(), np.abs(slip).max()


@pytest.mark.parametrize("name", SERIES)
@pytest.mark.parametrize("highest", [100, 170, 400, 1500])
def test_the_slip_bounds_the_error(name, highest):
    error, slip = error_and_slip(name, highest)
    assert error <= slip


@pytest.mark.parametrize("name", SERIES)
def test_the_error_falls_faster_than_the_cube(name):
    assert error_and_slip(name, 1600)[0] < error_and_slip(name, 400)[0] / 4**3


@pytest.mark.parametrize(("tails", "power", "total"), [(1, 2, np.pi**2 / 8), (2, 3, 1.0517997902646450)])
def test_tails_cancel_over_the_odd_orders_alone(tails, power, total):
    orders = np.arange(1.0, 400, 2)
    assert tapered_weights(orders, 400, tails) @ orders**-power == pytest.approx(total, abs=1e-9)


def test_low_orders_are_whole_and_high_ones_absent():
    assert tapered_weights([0, 10, 101, 500], 100).tolist() == [1, 1, 0, 0]


def test_growth_is_bounded():
    assert [next_highest(100, error, 1e-3, 300) for error in (1.01e-3, 1.0, np.nan)] == [140, 300, 300]
