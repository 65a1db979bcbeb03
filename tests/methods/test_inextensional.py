"""Expected values are the closed forms for thin rings and arches, computed here."""

import numpy as np
import pytest

import cylshell
from cylshell import (
    Barrel,
    Case,
    Cylinder,
    EdgeMoment,
    Edges,
    LineLoad,
    Material,
    PointLoad,
    SelfWeight,
    Span,
    SurfaceLoad,
    UnsupportedCaseError,
)

R, T, L = 2.0, 0.01, 3.0
D = 2e8 * T**3 / 12
OVAL = SurfaceLoad(direction="n", value=1, harmonics=[0, 0, 1])
TUBE = Case(
    material=Material(E=2e8, nu=0, unit_weight=78),
    section=Cylinder(radius=R, thickness=T),
    span=Span(length=L, start="free", end="free"),
    loads=[OVAL],
)


def solve(case):
    return cylshell.solve(case, "inextensional")


def panel(left, right, loads, angle=90):
    return TUBE.replace(
        section=Barrel(radius=R, angle=angle, thickness=T), edges=Edges(left=left, right=right), loads=loads
    )


def test_a_ring_under_an_ovalling_pressure():
    found = solve(TUBE).evaluate(1, phi=30)
    assert [found.w, found.Ms] == pytest.approx([R**4 / (18 * D), -(R**2) / 6])
    assert found.Qs == pytest.approx(2 * R / 3 * np.sin(np.pi / 3))
    assert not cylshell.assess(TUBE)["inextensional"].cautions


def test_a_curved_cantilever_under_an_edge_moment():
    tip = solve(panel("clamped", "free", [EdgeMoment(at="right", value=1)])).evaluate(1, phi=45)
    assert [tip.Ms, tip.w] == pytest.approx([1, R**2 / D])


def test_a_two_hinged_semicircle():
    solution = solve(panel("pinned", "pinned", [LineLoad(direction="z", value=-1, phi=0.0)], angle=180))
    assert solution.reactions["left"].force == pytest.approx([0, L / np.pi, L / 2], abs=1e-9)


@pytest.mark.parametrize(
    "edges", [("clamped", "free"), ("pinned", "wall"), ("diaphragm", "diaphragm"), ("valley", "clamped")]
)
def test_reactions_balance_a_load_in_a_corner(edges):
    solution = solve(panel(*edges, [SelfWeight(), PointLoad(direction="n", value=2, x=0.4, phi=25)]))
    assert solution.equilibrium.residual < 1e-9
    assert solution.error_estimate < 1e-6


def test_a_twisted_panel_agrees_with_shell_theory():
    """Ms is left out: the free ends disturb it by 7% here, and the method warns of that."""
    case = panel("clamped", "free", [SurfaceLoad(direction="z", value=-1, along=[[0, -1], [L, 1]])])
    ours, shell = (
        cylshell.solve(case, method, tolerance=0.01).evaluate(1, phi=[-10, 20])
        for method in ("inextensional", "general-strip")
    )
    assert any("twists" in text for text in solve(case).warnings)
    for name in ("u", "v", "w", "Mxs"):
        assert ours[name] == pytest.approx(shell[name], abs=0.05 * abs(shell[name]).max()), name


@pytest.mark.parametrize(
    ("changes", "words"),
    [
        ({"loads": [OVAL.replace(x=[0, 1])]}, "generators bend"),
        ({"loads": [OVAL, SurfaceLoad(direction="n", value=1e4)]}, "Stretching"),
        ({"material": Material(E=2e8, nu=0.3)}, "Mx = nu Ms"),
    ],
)
def test_warnings(changes, words):
    assert any(words in text for text in solve(TUBE.replace(**changes)).warnings)


@pytest.mark.parametrize(
    ("changes", "reason"),
    [
        ({"span": Span(length=L)}, "both ends free"),
        ({"loads": [SurfaceLoad(direction="n", value=1)]}, "no work"),
    ],
)
def test_refusals(changes, reason):
    with pytest.raises(UnsupportedCaseError, match=reason):
        solve(TUBE.replace(**changes))
