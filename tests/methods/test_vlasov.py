import numpy as np
import pytest

import cylshell as cs
from tests.methods.barrel_cases import (
    BEAM,
    as_load_cases,
    assert_sums_to_zero,
    barrel,
    concentrated_loads,
    derivatives,
    gaps,
    respond,
    spread_loads,
    table,
    tube,
)


def test_the_fields_obey_donnells_equations():
    loads = [cs.SurfaceLoad(value=value, direction=way) for value, way in ((0.5, "x"), (-0.7, "s"), (2, "n"))]
    heat = cs.Temperature(rise=1, difference=2)
    at = derivatives(respond(barrel(*loads, heat, edges=("pinned", "free")), "vlasov", 1e-7), 6.0, 2.0)
    stretch, bending, free = 3e7 * 0.08, 3e7 * 0.08**3 / (12 * 0.96), 1.2 * 2e-5 / 0.08
    assert_sums_to_zero(at("Nx", "x"), at("Nxs", "s"), 0.5)
    assert_sums_to_zero(at("Nxs", "x"), at("Ns", "s"), -0.7)
    assert_sums_to_zero(at("Qx", "x"), at("Qs", "s"), at("Ns") / 8, -2)
    assert_sums_to_zero(at("Mx", "x"), at("Mxs", "s"), -at("Qx"))
    assert_sums_to_zero(at("u", "x"), -1e-5, -(at("Nx") - 0.2 * at("Ns")) / stretch)
    assert_sums_to_zero(at("v", "s"), at("w") / 8, -1e-5, -(at("Ns") - 0.2 * at("Nx")) / stretch)
    assert_sums_to_zero(at("u", "s"), at("v", "x"), -2.4 * at("Nxs") / stretch)
    assert_sums_to_zero(at("w", "ss"), 0.2 * at("w", "xx"), free, -at("Ms") / bending)


def test_a_shallow_barrel_agrees_with_sanders_under_every_load():
    """Donnell's equations become exact as the angle closes. general-strip shares none of this code."""
    loads = spread_loads(2.0, 8.0) | {"hoop line": concentrated_loads(2.0, 8.0)["hoop line"]}
    beam = cs.Beam(edge="right", area=0.05, Iy=1e-3, Iz=2e-4, J=3e-4, offset=[0.05, -0.2])
    case = barrel(*as_load_cases(loads), radius=80, angle=4, length=8, edges=("pinned", "free"), beams=[beam])
    points = ([0.6, 2.0, 5.6, 7.1], [0.6, 1.7, 4.9])
    found, expected = respond(case, "vlasov")(*points), respond(case, "general-strip", 0.2)(*points)
    assert gaps(found, expected).max() < 0.015


def test_the_roots_are_those_of_eq_e():
    for _, lam, gamma, beta in table(cs.solve(cs.example("scordelis-lo"), "vlasov"), "Roots").rows:
        assert ((gamma + 1j * beta) ** 2 - lam**2) ** 4 == pytest.approx(-12 * 100**2 * lam**4)


def test_heat_is_held_back_right_up_to_a_diaphragm():
    """There w = v = 0 and Nx = 0, so Ns = -E t alpha T. Any finite sine series would give zero."""
    fields = cs.solve(tube(cs.Temperature(rise=10)), "vlasov").evaluate([0.0, 1e-6, 12.0], 30.0)
    assert fields.Ns == pytest.approx(-3e7 * 0.08 * 1e-4, rel=1e-4)


def test_end_caps_stretch_a_tube_evenly():
    solution = cs.solve(tube(cs.EndCap(pressure=3), cs.SurfaceLoad(value=3, direction="n")), "vlasov")
    assert solution.evaluate([0.0, 0.01, 5.0, 12.0], 70.0).Nx == pytest.approx(3 * 8 / 2, rel=1e-4)


def test_an_end_moment_dies_away_as_on_a_long_tube():
    """Timoshenko's eq. 278 with w = 0 at the end: Mx = M exp(-beta x) cos(beta x)."""
    beta, x = (3 * 0.91 / (8 * 0.08) ** 2) ** 0.25, np.array([0.0, 0.2, 0.7, 1.5])
    fields = cs.solve(tube(cs.EdgeMoment(value=2, at="start")), "vlasov").evaluate(x, 0.0)
    assert fields.Mx == pytest.approx(2 * np.exp(-beta * x) * np.cos(beta * x), abs=2e-4)
    assert fields.Qx[0] == pytest.approx(-2 * beta, rel=1e-3)


def test_a_load_across_the_crown_is_like_any_other():
    def under(centre):
        patch = cs.SurfaceLoad(value=1, direction="n", x=[4, 7], phi=[centre - 10, centre + 15])
        point = cs.PointLoad(value=2, direction="s", x=9.0, phi=centre)
        return respond(tube(patch, point), "vlasov")(
            [3, 5, 11], 8 * np.radians((centre + np.array([-20, 5, 30])) % 360)
        )

    assert gaps(under(0.0), under(100.0)) < 1e-8


def test_the_printed_edge_force_leaves_no_hoop_force_under_an_edge_moment():
    case = barrel(cs.EdgeMoment(value=1, at="right"))
    usual, printed = (
        cs.solve(case, "vlasov", options={"edge_force": each}).evaluate(9.0, 40.0)
        for each in ("reciprocal", "printed")
    )
    assert (usual.Ms, usual.Ns) == pytest.approx((1, -1 / 8), abs=1e-5)
    assert (printed.Ms, printed.Ns) == pytest.approx((1, 0), abs=1e-5)


def test_it_is_reciprocal_with_beams():
    places = [(6.0, 40.0), (13.0, -15.0)]
    loads = [cs.PointLoad(value=1, direction="n", x=x, phi=phi, case=str(x)) for x, phi in places]
    solution = cs.solve(barrel(*loads, edges=("valley", "free"), beams=[BEAM]), "vlasov")
    one, other = solution.under("6.0").evaluate(*places[1]), solution.under("13.0").evaluate(*places[0])
    assert one.w == pytest.approx(other.w, rel=1e-6)


@pytest.mark.parametrize(
    ("case", "far_off"),
    [
        (cs.example("barrel-valley"), False),
        (barrel(length=90, angle=140), True),
        (barrel(angle=28, edges=("valley", "valley")), True),
    ],
)
def test_it_warns_when_far_from_sanders(case, far_off):
    difference = cs.compare(case, ["vlasov", "general-strip"], tolerance=0.02).methods["vlasov"].difference
    assert (difference > 0.1) == bool(cs.assess(case)["vlasov"].cautions) == far_off


def test_it_measures_the_moment_that_it_drops_between_valleys():
    case = barrel(angle=76, thickness=8 / 120, length=25.2, edges=("valley", "valley"))
    entry = cs.compare(case, ["vlasov", "general-strip"], tolerance=0.02).methods["vlasov"]
    assert entry.difference > 0.1
    assert any("drop a moment" in warning for warning in entry.solution.warnings)
    assert not cs.solve(cs.example("barrel-valley"), "vlasov").warnings
