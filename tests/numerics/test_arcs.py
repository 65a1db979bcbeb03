"""What the three barrel methods share: edges, beams, reactions and the sum along the span."""

import numpy as np
import pytest

import cylshell as cs
from cylshell.numerics.arcs import quartic_roots
from cylshell.numerics.arcs._tail import Tail
from cylshell.plugin import prepare
from tests.methods.barrel_cases import (
    BEAM,
    as_load_cases,
    barrel,
    concentrated_loads,
    derivatives,
    gaps,
    respond,
    spread_loads,
    table,
)

METHODS = ["vlasov", "finsterwalder", "anisotropic-equivalent"]
WIDTH = 8 * np.radians(80)
INSIDE = (np.linspace(2.5, 17.5, 6), np.linspace(0, WIDTH, 8))


@pytest.mark.parametrize(("step", "within"), [(0.35, 1e-5), (0.2, 1e-8)])
def test_the_tail_sums_a_sawtooth_right_up_to_its_jump(step, within):
    tail, head = Tail(30, step, 2.0**17), np.arange(1, 31)
    angles = np.array([0.0, 1e-9, 1e-6, 1e-3, 0.1, 3.0, -1e-4, -0.0])
    found = (
        np.sin(np.outer(angles, head)) @ (1 / head)
        + (tail.weights(angles[:, None], np.ones((1, 1)))[:, 0] @ (1 / tail.orders)).imag
    )
    assert found == pytest.approx((np.copysign(np.pi, angles) - angles) / 2, abs=within)


def test_close_roots_are_parted():
    def value(z):
        return ((z - 1) ** 2 - 1e-18) * (z**2 + 4)

    roots = quartic_roots([np.array([[c]]) for c in (-2.0, 5.0, -8.0, 4.0)], value)[0]
    assert np.sort(roots.real)[2:] - 1 == pytest.approx([-1e-9, 1e-9], rel=1e-5)


@pytest.mark.parametrize("method", METHODS)
@pytest.mark.parametrize(
    ("edge", "zero"),
    [
        ("free", "Ns Nxs Ms"),
        ("diaphragm", "u w Ns Ms"),
        ("pinned", "u v w Ms"),
        ("clamped", "u v w"),
        ("wall", "uz Nxs Ms"),
        ("valley", "uy Nxs"),
    ],
)
def test_an_edge_meets_its_conditions(method, edge, zero):
    solution = cs.solve(barrel(spread_loads()["patch"], cs.SelfWeight(), edges=("pinned", edge)), method)
    on_edge, whole = solution.evaluate([3.3, 9.0, 16.1], 40.0), solution.grid(7, 9)
    for name in zero.split():
        assert np.abs(on_edge[name]).max() <= 1e-8 * np.abs(whole[name]).max()


@pytest.mark.parametrize("method", METHODS)
def test_stiff_springs_clamp_an_edge(method):
    loads = [cs.SelfWeight(), cs.SurfaceLoad(value=1, direction="x")]
    spring = cs.Spring(at="left", x=1e13, y=1e13, z=1e13, rotation=1e13)
    sprung, clamped = barrel(*loads, springs=[spring]), barrel(*loads, edges=("clamped", "free"))
    assert gaps(respond(sprung, method)(*INSIDE), respond(clamped, method)(*INSIDE)) < 1e-3


def test_a_spring_pushes_back_by_its_stiffness():
    solution = cs.solve(barrel(springs=[cs.Spring(at="right", z=4000)]), "vlasov")
    points, weights = np.polynomial.legendre.leggauss(40)
    sunk = 10 * weights @ solution.evaluate(10 + 10 * points, 40.0).uz
    assert solution.reactions["right"].force[2] == pytest.approx(-4000 * sunk, rel=1e-5)


def test_an_offset_beam_deforms_with_its_edge():
    beam = cs.Beam(edge="right", area=0.3, Iy=0.04, Iz=0.002, J=0.003, offset=[0.15, -0.5], E=2e7)
    fields = respond(barrel(spread_loads()["patch"], beams=[beam]), "finsterwalder", 1e-7)
    at = derivatives(fields, 14.0, WIDTH, step=0.02)
    cos, sin = np.cos(np.radians(40)), np.sin(np.radians(40))
    bent_y, bent_z = (a * at("v", "xx") + b * at("w", "xx") for a, b in ((cos, sin), (-sin, cos)))
    forces = fields.response.beam_forces(0, np.array([13.98, 14.0, 14.02]))[:, 0]
    (n, my, mz, _, vy, vz), (dn, dmy, dmz, dtorque, _, _) = forces[:, 1], (forces[:, 2] - forces[:, 0]) / 0.04
    turning = dtorque / (2e7 / 2.4 * 0.003)
    assert n == pytest.approx(2e7 * 0.3 * (at("u", "x") - 0.15 * bent_y + 0.5 * bent_z), rel=1e-3)
    assert my == pytest.approx(2e7 * 0.04 * (bent_z + 0.15 * turning), rel=1e-3)
    assert mz == pytest.approx(2e7 * 0.002 * (bent_y + 0.5 * turning), rel=1e-3)
    assert (vy, vz) == pytest.approx((dmz - 0.15 * dn, dmy + 0.5 * dn), rel=1e-3)


@pytest.mark.parametrize("edges", [("valley", "wall"), ("pinned", "free"), ("diaphragm", "clamped")])
def test_reactions_balance_every_load_where_the_theory_does(edges):
    loads = spread_loads() | {
        "on the end": cs.LineLoad(value=-2, direction="z", x=0.0),
        "end pull": cs.PointLoad(value=3, direction="x", x=20.0, phi=10.0),
        "on the beam": cs.PointLoad(value=3, direction="z", x=7.0, phi=-40.0),
    }
    if edges[0] == "valley":
        loads = {name: load for name, load in loads.items() if getattr(load, "direction", None) != "x"}
    solution = cs.solve(barrel(*as_load_cases(loads), edges=edges, beams=[BEAM]), "finsterwalder")
    assert max(solution.under(name).equilibrium.residual for name in loads) < 1e-5


@pytest.mark.parametrize("method", METHODS)
def test_the_estimate_holds_between_the_check_points(method):
    names = ["weight", "patch", "table", "drag"]
    loads = [spread_loads()[name].replace(case=name) for name in names]
    ribs = [cs.Ribs(direction="hoop", spacing=1, width=0.15, depth=0.3, side="inside")]
    case = barrel(*loads, edges=("valley", "diaphragm"), beams=[BEAM], ribs=ribs * method.startswith("aniso"))
    near = np.array([-0.1, -1e-2, -1e-3, 0, 1e-3, 1e-2, 0.1])
    x = np.add.outer([0, 3, 6, 11, 20], near).ravel().clip(0, 20)
    s = np.add.outer(prepare(case).breaks[0], near).ravel().clip(0, WIDTH)
    usual, tight = respond(case, method), respond(case, method, 1e-5)
    assert gaps(usual(x, s), tight(x, s)).max() <= usual.response.error_estimate <= 1e-3


def test_the_estimate_owns_up_to_round_off():
    """So narrow a strip is a beam, and its waves are all but alike."""
    strip = barrel(cs.SurfaceLoad(value=1, direction="n"), radius=1e3, angle=0.002, thickness=0.002, nu=0.0)
    fields = respond(strip, "vlasov", 1e-9)
    error = abs(fields(10.0, 0.0)["w"].item() / (5 * 20**4 / (384 * 3e7 * 0.002**3 / 12)) - 1)
    # The strip's rise adds 3e-7 to its stiffness.
    assert error <= fields.response.error_estimate + 1e-6
    assert fields.response.error_estimate > 1e-9


def test_load_cases_solved_together_are_as_if_alone():
    loads = spread_loads() | concentrated_loads()
    together = respond(barrel(*as_load_cases(loads), edges=("pinned", "free")), "vlasov")(*INSIDE)
    for i, load in list(enumerate(loads.values()))[::4]:
        alone = respond(barrel(load, edges=("pinned", "free")), "vlasov")(*INSIDE)
        assert gaps({name: values[i : i + 1] for name, values in together.items()}, alone) < 2e-3


@pytest.mark.parametrize("method", METHODS)
def test_the_constants_shown_solve_the_equations_shown(method):
    solution = cs.solve(
        barrel(spread_loads()["patch"], cs.SelfWeight(), edges=("wall", "free"), beams=[BEAM]), method
    )
    equations = np.array([row[1:] for row in table(solution, "Equations at the edges").rows])
    constants = table(solution, "Constants").rows[0][1:]
    assert np.linalg.solve(equations[:, :8], equations[:, 8]) == pytest.approx(constants, rel=1e-6)


def test_a_load_on_a_support_goes_straight_into_it():
    solution = cs.solve(
        barrel(cs.LineLoad(value=-3, direction="z", phi=40.0), edges=("free", "wall")), "vlasov"
    )
    assert not solution.grid(3, 3).w.any()
    assert solution.reactions["right"].force == pytest.approx((0, 0, 60), abs=60e-6)
