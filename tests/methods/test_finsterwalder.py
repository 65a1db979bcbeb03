import re

import numpy as np
import pytest

import cylshell as cs
from tests.methods.barrel_cases import BEAM, assert_sums_to_zero, barrel, derivatives, gaps, respond, table

LOADS = [cs.SurfaceLoad(value=value, direction=way) for value, way in ((0.5, "x"), (-0.7, "s"), (2, "n"))]
STRETCH, BENDING = 3e7 * 0.08, 3e7 * 0.08**3 / (12 * 0.96)


def test_the_fields_obey_eqs_a_to_g():
    case = barrel(*LOADS, cs.Temperature(rise=1), edges=("pinned", "free"), beams=[BEAM])
    at = derivatives(respond(case, "finsterwalder", 1e-6), 6.0, 2.0)
    assert_sums_to_zero(at("Ms", "s"), -at("Qs"))
    assert_sums_to_zero(at("Qs", "s"), at("Ns") / 8, -2)
    assert_sums_to_zero(at("Nxs", "x"), at("Ns", "s"), -at("Qs") / 8, -0.7)
    assert_sums_to_zero(at("Nx", "x"), at("Nxs", "s"), 0.5)
    assert_sums_to_zero(at("u", "x"), -1e-5, -(at("Nx") - 0.2 * at("Ns")) / STRETCH)
    assert_sums_to_zero(at("v", "s"), at("w") / 8, -1e-5, -(at("Ns") - 0.2 * at("Nx")) / STRETCH)
    assert_sums_to_zero(at("u", "s"), at("v", "x"), -2.4 * at("Nxs") / STRETCH)
    assert_sums_to_zero(at("w", "ss"), -at("v", "s") / 8, -at("Ms") / BENDING)


def test_schorer_keeps_only_the_highest_derivatives():
    case = barrel(*LOADS[1:], edges=("pinned", "free"), beams=[BEAM])
    at = derivatives(respond(case, "finsterwalder", 1e-6, schorer=True), 6.0, 2.0)
    assert_sums_to_zero(at("Qs", "s"), at("Ns") / 8, -2)
    assert_sums_to_zero(at("Nxs", "x"), at("Ns", "s"), -0.7)
    assert_sums_to_zero(at("u", "x"), -at("Nx") / STRETCH)
    assert_sums_to_zero(at("v", "s"), at("w") / 8)
    assert_sums_to_zero(at("u", "s"), at("v", "x"))
    assert_sums_to_zero(at("w", "ss"), -at("Ms") / BENDING)


def test_schorers_roots_lie_on_a_circle():
    solution = cs.solve(cs.example("barrel-valley"), "finsterwalder", options={"schorer": True})
    for _, lam, gamma, beta in table(solution, "Roots").rows:
        assert (gamma + 1j * beta) ** 8 == pytest.approx(-12 * 100**2 * lam**4)


def test_the_membrane_solution_leaves_the_moment_to_the_edge_waves():
    case = barrel(beams=[BEAM])
    solution = cs.solve(case, "finsterwalder", options={"particular": "membrane"})
    a = np.radians([15.0, 65.0])
    roots, constants = table(solution, "Roots").rows[:2], table(solution, "Constants").rows[0][1:]
    waves = [np.exp(-gamma * a) * wave(beta * a) for _, _, gamma, beta in roots for wave in (np.cos, np.sin)]
    points, weights = np.polynomial.legendre.leggauss(60)
    first = weights * np.cos(np.pi * points / 2) @ solution.evaluate(10 + 10 * points, -25.0).Ms
    assert first == pytest.approx(np.array(waves).T.ravel() @ constants, rel=1e-4)


def test_the_membrane_solution_fails_as_the_load_grows_wavy():
    """It misses the wall's bending under the load itself, which grows as the eighth power of the order."""

    def change(harmonics):
        case = barrel(cs.SurfaceLoad(value=1, direction="n", harmonics=harmonics), beams=[BEAM])
        exact, membrane = (
            respond(case, "finsterwalder", particular=each)(10, [1, 4]) for each in ("exact", "membrane")
        )
        return gaps(membrane, exact).item()

    assert 100 * change([0, 1]) < change([0, 0, 0, 0, 1]) < 10


def test_the_section_carries_the_spans_moment():
    solution = cs.solve(barrel(beams=[BEAM]), "finsterwalder")
    points, weights = np.polynomial.legendre.leggauss(60)
    phi, half = 40 * points, np.radians(40)
    wall = 8 * half * weights @ (solution.evaluate(10.0, phi).Nx * 8 * np.cos(half * points))
    beam = solution.beam_forces(0, 10.0)
    moment = 2 * (beam["My"] - beam["N"] * (8 * np.cos(half) - 0.6)) - wall
    assert moment == pytest.approx(25 * (0.08 * 16 * half + 2 * 0.24) * 20**2 / 8, rel=1e-5)


@pytest.mark.parametrize(
    "load",
    [
        cs.PointLoad(value=1, direction="z", x=7.0, phi=10.0),
        cs.PointLoad(value=1, direction="z", x=7.0, phi=40.0),
        cs.LineLoad(value=1, direction="n", x=7.0),
    ],
)
def test_a_load_at_one_x_is_refused_on_the_bare_wall(load):
    with pytest.raises(cs.UnsupportedCaseError, match=r"load\[0\] acts at a single x"):
        cs.solve(barrel(load), "finsterwalder")


def test_a_beam_spreads_a_point_load():
    case = barrel(cs.PointLoad(value=-10, direction="z", x=7.0, phi=40.0), beams=[BEAM])
    solution = cs.solve(case, "finsterwalder")
    before, after = solution.beam_forces(1, [7 - 1e-4, 7 + 1e-4])["Vz"]
    assert after - before == pytest.approx(-10, rel=1e-3)
    assert solution.converged


def test_schorer_refuses_heat():
    with pytest.raises(cs.UnsupportedCaseError, match="cannot stretch"):
        cs.solve(barrel(cs.Temperature(rise=5)), "finsterwalder", options={"schorer": True})


def cautions(case):
    return " ".join(cs.assess(case)["finsterwalder"].cautions)


def test_it_warns_of_a_bare_free_edge_at_any_scale():
    roof = cs.example("scordelis-lo")
    assert "free edge" in " ".join(cs.solve(roof, "finsterwalder").warnings)
    assert "free edge" in cautions(roof.in_units("mm", "N"))
    assert "free edge" in cautions(barrel(edges=("valley", "free")))
    assert "too short" in cautions(barrel(length=5, edges=("valley", "valley")))


@pytest.mark.parametrize("name", ["barrel-edge-beams", "barrel-valley", "barrel-tie-rods"])
def test_it_has_no_caution_for_the_roofs_it_was_made_for(name):
    assert not cautions(cs.example(name))


def test_it_measures_what_is_left_at_the_diaphragms():
    case = cs.example("barrel-valley")
    entry = cs.compare(case, ["finsterwalder", "general-strip"], tolerance=0.02).methods["finsterwalder"]
    (warning,) = entry.solution.warnings
    assert "Within 0.75 of a diaphragm" in warning
    assert int(re.search(r"(\d+)%", warning)[1]) == pytest.approx(100 * entry.difference, abs=1)
