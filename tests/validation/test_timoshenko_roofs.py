"""Timoshenko and Woinowsky-Krieger, Theory of Plates and Shells, Arts. 122 to 126."""

from decimal import Decimal

import numpy as np
import pytest

import cylshell as cs
from tests.methods.barrel_cases import barrel, table, tube

# Table 87: A and C for n = 0, then A, B and C for n = 1, each times 2000 / (N h).
TABLE_87 = {
    1: "57.88 -1212 49.18 -66.26 -1183",
    3: "0.1073 -6.742 0.1051 -0.0432 -6.704",
    5: "0.00503 -0.526 0.00499 -0.00122 -0.525",
}
# The book's w points inward, and its angle starts at the bottom.
BOOK_SIGNS = np.array([1, -1, -1, -1, 1])


@pytest.fixture(scope="module")
def full_pipe():
    case = tube(cs.Liquid(unit_weight=1, up="z", level=50), radius=50, thickness=7, length=25)
    return cs.solve(case, "vlasov", tolerance=1e-7)


def assert_as_printed(coefficients, m):
    n = 2 * 50 * 25**2 * 7 / (np.pi**2 * 3e7 * 7**3 / (12 * 0.91))
    for found, printed in zip(BOOK_SIGNS * coefficients * 2000 / (n * 7), TABLE_87[m].split(), strict=True):
        assert found == pytest.approx(float(printed), abs=10.0 ** Decimal(printed).as_tuple().exponent)


@pytest.mark.parametrize("m", TABLE_87)
def test_table_87_in_the_working(full_pipe, m):
    rows = {row[:2]: row[4:] for row in table(full_pipe, "Double series").rows}
    assert_as_printed(np.array([rows[m, 0][0], rows[m, 0][2], *rows[m, 1]]), m)


@pytest.mark.parametrize("m", TABLE_87)
def test_table_87_in_the_fields(full_pipe, m):
    points, weights = np.polynomial.legendre.leggauss(60)
    fields = full_pipe.evaluate(12.5 * (1 + points[:, None]), [0.0, 90.0])
    turn = m * np.pi * (1 + points) / 2
    u, v, w = (
        weights * wave(turn) @ fields[name] for name, wave in (("u", np.cos), ("v", np.sin), ("w", np.sin))
    )
    assert_as_printed(np.array([u[1], w[1], u[0] - u[1], v[1], w[0] - w[1]]), m)


def series_of_art_123(lam, n, load, slenderness, nu):
    """C of eqs. (c), over R² (1 - nu²) / E t. Eqs. 304 give the same for a tube, n being its wave number."""
    lam, n = np.broadcast_arrays(lam, n)
    matrix = [
        [lam**2 + (1 - nu) / 2 * n**2, (1 + nu) / 2 * lam * n, nu * lam],
        [(1 + nu) / 2 * lam * n, (1 - nu) / 2 * lam**2 + n**2, n],
        [nu * lam, n, 1 + (lam**2 + n**2) ** 2 / (12 * slenderness**2)],
    ]
    return np.linalg.inv(np.moveaxis(matrix, (0, 1), (2, 3)))[..., 2, 2] * load


def test_a_part_filled_pipe_is_the_sum_of_art_122s_series():
    wet, m, n = np.radians(110), np.arange(1, 120, 2)[:, None], np.arange(2, 80)
    higher = 8 / (n * (n**2 - 1)) * (np.cos(wet) * np.sin(n * wet) - n * np.cos(n * wet) * np.sin(wet))
    # Eqs. (e), (f) and (d), outward.
    load = (
        np.r_[4 * (np.sin(wet) - wet * np.cos(wet)), 2 * (2 * wet - np.sin(2 * wet)), higher]
        * 8
        / (m * np.pi**2)
    )
    c = series_of_art_123(m * np.pi * 8 / 12, np.arange(80), load, 100, 0.3) * 64 * 0.91 / (3e7 * 0.08)
    solution = cs.solve(tube(cs.Liquid(unit_weight=1, up="z", level=-8 * np.cos(wet))), "vlasov")
    from_bottom = np.array([0.0, 60.0, 110.0, 170.0])
    expected = np.sin(m[:, 0] * np.pi * 0.4) @ c @ np.cos(np.outer(np.arange(80), np.radians(from_bottom)))
    assert solution.evaluate(4.8, 180 - from_bottom).w == pytest.approx(
        expected, abs=1e-5 * abs(expected).max()
    )
    shown = {row[:2]: row[3] for row in table(solution, "Double series").rows}
    assert [shown[1, i] * (-1) ** i for i in range(5)] == pytest.approx(load[0, :5])


def test_a_panel_is_the_sum_of_art_123s_series():
    m, n, angle = np.arange(1, 120, 2)[:, None], np.arange(1, 120, 2), np.radians(40)
    c = series_of_art_123(m * np.pi * 8 / 6, n * np.pi / angle, 16 / (np.pi**2 * m * n), 100, 0.2)
    c *= 64 * 0.96 / (3e7 * 0.08)
    case = barrel(
        cs.SurfaceLoad(value=1, direction="n"), angle=40, length=6, edges=("diaphragm", "diaphragm")
    )
    solution = cs.solve(case, "vlasov")
    expected = np.sin(m[:, 0] * np.pi / 3) @ c @ np.sin(n * np.pi / 4)
    assert solution.evaluate(2.0, -10.0).w == pytest.approx(expected, rel=1e-5)
    shown = {row[:2]: row[-1] for row in table(solution, "Double series").rows}
    assert [shown[1, 1], shown[3, 1], shown[1, 3]] == pytest.approx([c[0, 0], c[1, 0], c[0, 1]])


def test_finsterwalders_roots_are_those_of_eq_k():
    """We follow eqs. (a) to (g). For nu = 0, eq. (k) has one more small term, lambda⁴ alpha²."""
    rows = table(cs.solve(cs.example("scordelis-lo"), "finsterwalder"), "Roots").rows
    for _, lam, gamma, beta in rows:
        eq_k = [1, 2 - 2 * lam**2, lam**4 - 4 * lam**2 + 1, lam**4 - 2 * lam**2, 12 * 100**2 * lam**4]
        square = (gamma + 1j * beta) ** 2
        assert np.polyval(eq_k, square) == pytest.approx(lam**4 * square)
        assert np.abs(np.sqrt(np.roots(eq_k) / square) - 1).min() < 3e-4


@pytest.mark.parametrize(("method", "deflection"), [("vlasov", 0.308609), ("finsterwalder", 0.473139)])
def test_the_scordelis_lo_roof(method, deflection):
    """Against finite elements in each theory (tests/data/reference-values.json). Sanders' gives 0.3006 ft."""
    assert cs.solve(cs.example("scordelis-lo"), method).probes["edge"]["uz"] == pytest.approx(
        -deflection, rel=1e-5
    )
