"""The thesis "A Procedure for the Distribution of Internal Forces and Moments in Cylindrical Shells under
Uniform External Loading", chapter IV: a semicircular barrel over two spans.

Most of its printed figures are wrong; docs/methods/fourier-distribution.md sets them beside ours. Values
called computed come from an independent solution of the same equations.
"""

import pytest

import cylshell

METHOD = "fourier-distribution"


@pytest.fixture(scope="module")
def first_rows():
    tables = cylshell.solve(cylshell.example("continuous-barrel"), METHOD).explain()
    return {
        table.title.removeprefix("Harmonic 1: "): dict(zip(table.columns, table.rows[0], strict=True))
        for table in tables
    }


def test_the_large_roots_are_those_printed(first_rows):
    roots = first_rows["roots"]
    assert (roots["a"], roots["b"]) == pytest.approx((12.52, 12.45), abs=0.01)


def test_the_small_roots_are_a_complex_pair(first_rows):
    roots = first_rows["roots"]
    assert (roots["c"], roots["d"]) == pytest.approx((0.0402, 0.0399), abs=5e-5)  # Computed.


def test_the_flexural_stiffness_is_that_printed(first_rows):
    constants = first_rows["stiffnesses and carry-over factors"]
    assert constants["flexural stiffness"] == pytest.approx(1.845e6, rel=1e-3)
    assert abs(constants["Mx carry-over"]) == pytest.approx(0.00028, abs=5e-6)  # Computed.


def test_the_influence_factors_for_twist_and_cross_shear_are_those_printed(first_rows):
    # Magnitudes, because the thesis counts its angle the other way round.
    factors = first_rows["influence factors"]
    assert abs(factors["Mxs"]) == pytest.approx(0.0402, abs=5e-5)
    assert abs(factors["Qs"]) == pytest.approx(0.00278, abs=5e-6)


def test_the_support_moment_with_both_spans_loaded():
    case = cylshell.example("continuous-barrel")
    solution = cylshell.solve(case.replace(loads=[case.loads[0].replace(x=None)]), METHOD)
    assert solution.probes["support"]["Mx"] == pytest.approx(-183.1, abs=0.05)  # Computed.
