"""Expected values are the closed forms of membrane theory, computed here."""

import numpy as np
import pytest

import cylshell
from cylshell import (
    Case,
    Course,
    Cylinder,
    EndCap,
    LineLoad,
    Liquid,
    Material,
    SelfWeight,
    Span,
    SurfaceLoad,
    Temperature,
    UnsupportedCaseError,
)

E, NU, R, T, L = 2e8, 0.3, 1.5, 0.005, 12.0
PIPE = Case(
    material=Material(E=E, nu=NU, unit_weight=78, alpha=1e-5),
    section=Cylinder(radius=R, thickness=T),
    span=Span(length=L),
    loads=[SelfWeight()],
)
WIND = SurfaceLoad(direction="n", value=-1, harmonics=[0, 0, 1])


def solve(case):
    return cylshell.solve(case, "membrane")


def warns(case, words):
    return any(words in warning for warning in solve(case).warnings)


def test_a_closed_vessel():
    case = PIPE.replace(
        span=Span(length=L, start="free", end="free"),
        loads=[SurfaceLoad(direction="n", value=500), EndCap(pressure=500)],
    )
    solution = solve(case)
    found = solution.evaluate(3, phi=40)
    assert [found.Ns, found.Nx] == pytest.approx([500 * R, 250 * R])
    assert found.w == pytest.approx(500 * R**2 * (1 - NU / 2) / (E * T))
    assert not cylshell.assess(case)["membrane"].cautions


def test_a_full_pipe():
    x, phi, level = 4.0, np.radians(50), 2.5
    solution = solve(PIPE.replace(loads=[Liquid(up="z", level=level, unit_weight=10)]))
    found = solution.evaluate(x, phi=50)
    assert found.Ns == pytest.approx(10 * R * (level - R * np.cos(phi)))
    assert found.Nxs == pytest.approx(10 * R * (L / 2 - x) * np.sin(phi))
    assert found.Nx == pytest.approx(-5 * x * (L - x) * np.cos(phi))
    assert solution.equilibrium.residual < 1e-9


def test_a_tapered_tank_standing_under_its_weight():
    case = PIPE.replace(
        section=Cylinder(radius=R),
        courses=[Course(length=L, thickness=[4 * T, T])],
        span=Span(length=L, start="clamped", end="free"),
        loads=[SelfWeight(up="x"), Liquid(up="x", level=9, unit_weight=10)],
    )
    found = solve(case).evaluate(4, phi=0)
    assert [found.Ns, found.Nx] == pytest.approx([50 * R, -78 * 8 * 2 * T])
    assert found.w == pytest.approx(R * (found.Ns - NU * found.Nx) / (E * 3 * T))
    assert warns(case, "most at x = 0")


def test_heat_between_anchors():
    case = PIPE.replace(span=Span(length=L, start="pinned", end="pinned"), loads=[Temperature(rise=30)])
    found = solve(case).evaluate(5, phi=0)
    assert [found.Nx, found.w] == pytest.approx([-E * T * 3e-4, R * 3e-4 * (1 + NU)])


def test_a_barrel_leaves_forces_on_its_edges():
    solution = solve(cylshell.example("scordelis-lo"))
    weight, radius, edge = 90, 25, np.radians(40)
    assert solution.probes["crown"]["Nx"] == pytest.approx(-weight * 25**2 / radius)
    name, ns, shear, _, _, tie = solution.explain()[-1].rows[1]
    assert name == "right"
    assert [ns, abs(shear), tie] == pytest.approx(
        [-weight * radius * np.cos(edge), weight * 50 * np.sin(edge), weight * 25**2 * np.sin(edge)]
    )
    assert warns(solution.case, "barrel's edges")


@pytest.mark.parametrize(
    "span", [Span(length=6, start="clamped", end="free"), Span(length=[7, 5], end="symmetry")]
)
def test_a_thin_tube_agrees_with_shell_theory_away_from_its_supports(span):
    case = PIPE.replace(section=Cylinder(radius=R, thickness=R / 4000), span=span, loads=[WIND, SelfWeight()])
    ours, shell = (
        cylshell.solve(case, m).evaluate(2, phi=[20, 100]) for m in ("membrane", "analytical-strip")
    )
    for name in ("u", "v", "w", "Nx", "Ns", "Nxs"):
        assert ours[name] == pytest.approx(shell[name], rel=0.015), name


def test_it_warns_when_a_long_tube_ovals():
    assert warns(PIPE.replace(span=Span(length=60), loads=[WIND]), "harmonic 2")
    assert not warns(PIPE.replace(span=Span(length=6), loads=[WIND]), "harmonic 2")


@pytest.mark.parametrize(
    ("changes", "reason"),
    [
        ({"loads": [Liquid(up="z", level=0, unit_weight=10)]}, "jumps or kinks"),
        ({"loads": [LineLoad(direction="n", value=1, x=3.0)]}, "along a line"),
        ({"loads": [Temperature(difference=5)]}, "only bends"),
        ({"loads": [WIND], "span": Span(length=L, end="free")}, "only bending resists"),
    ],
)
def test_refusals(changes, reason):
    with pytest.raises(UnsupportedCaseError, match=reason):
        solve(PIPE.replace(**changes))
