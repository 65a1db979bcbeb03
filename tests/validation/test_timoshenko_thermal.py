"""Timoshenko and Woinowsky-Krieger, "Theory of Plates and Shells", Art. 119: thermal stresses in cylinders.

The cast-iron cylinder's radius is 9 11/16 in: only that gives the printed 1 / beta = 2.84 in and 7,720 psi.
"""

import math

import pytest

import cylshell

E, NU, ALPHA = 14e6, 0.3, 101e-7
RADIUS, THICKNESS, LONG = 9 + 11 / 16, 1 + 3 / 8, 200.0
BETA = (3 * (1 - NU**2) / (RADIUS * THICKNESS) ** 2) ** 0.25
RIGIDITY = E * THICKNESS**3 / (12 * (1 - NU**2))


def heated(*loads, start="free"):
    case = cylshell.Case(
        material=cylshell.Material(E=E, nu=NU, alpha=ALPHA),
        section=cylshell.Cylinder(radius=RADIUS, thickness=THICKNESS),
        span=cylshell.Span(length=LONG, start=start, end="free"),
        loads=loads,
    )
    return cylshell.solve(case, "analytical-strip")


def outer_stress(force, moment):
    return force / THICKNESS - 6 * moment / THICKNESS**2


def test_a_free_cylinder_expands_without_stress():
    found = heated(cylshell.Temperature(rise=100)).evaluate([0, 70, LONG], 0)
    assert found.w == pytest.approx(ALPHA * 100 * RADIUS)
    assert found.u == pytest.approx([ALPHA * 100 * (x - LONG / 2) for x in (0, 70, LONG)])
    assert max(abs(outer_stress(found.Ns, found.Ms))) < 1e-9 * E * ALPHA * 100


def test_a_clamped_end_holds_the_expansion_back():
    """Eqs. 279 and 280 with no slope at the edge: M = 2 beta**2 D times the free expansion."""
    found = heated(cylshell.Temperature(rise=100), start="clamped").evaluate(0, 0)
    assert found.Mx == pytest.approx(2 * BETA**2 * RIGIDITY * ALPHA * 100 * RADIUS)


def test_gradient_through_the_wall():
    """Eq. (a) far from the ends and eq. (e) at a free one, with the inside hotter."""
    found = heated(cylshell.Temperature(difference=-50)).evaluate([LONG / 2, 0], 0)
    far = E * ALPHA * 50 / (2 * (1 - NU))
    assert outer_stress(found.Nx, found.Mx) == pytest.approx([far, 0], abs=1e-9 * far)
    edge = far * (1 - NU + math.sqrt((1 - NU**2) / 3))
    assert outer_stress(found.Ns, found.Ms) == pytest.approx([far, edge])


def stress_at_the_knee(ramp, drop):
    solution = heated(cylshell.Temperature(rise=[-drop, 0], x=[0, ramp]))
    return abs(6 * solution.evaluate(ramp, 0).Mx / THICKNESS**2)


def test_gradient_along_the_axis():
    """Eqs. (m) and (q): the example's gradient, with the end far away. The book keeps three digits."""
    assert pytest.approx(2.84, abs=0.005) == 1 / BETA
    assert stress_at_the_knee(85, 20 * 180) == pytest.approx(7720, rel=2e-3)


def test_the_free_end_relieves_the_cast_iron_cylinder():
    """Eq. (p): 15.6% less, from three-digit tables at beta b = 1.50, where it is really 1.497."""
    assert 1 - stress_at_the_knee(4.25, 180) / stress_at_the_knee(85, 20 * 180) == pytest.approx(
        0.156, abs=2e-3
    )
