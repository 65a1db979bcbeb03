"""Expected values are the closed forms of thin-walled beam theory, computed here."""

import numpy as np
import pytest

import cylshell
from cylshell import (
    Beam,
    Branch,
    Case,
    Course,
    Cylinder,
    EdgeMoment,
    Edges,
    Folded,
    LineLoad,
    Material,
    PointLoad,
    SelfWeight,
    Span,
    SurfaceLoad,
    UnsupportedCaseError,
)

E, NU, R, T, L = 2e8, 0.25, 0.5, 0.02, 30.0
PIPE = Case(
    material=Material(E=E, nu=NU, unit_weight=78),
    section=Cylinder(radius=R, thickness=T),
    span=Span(length=L),
    loads=[SelfWeight()],
)
WEIGHT, INERTIA = 78 * 2 * np.pi * R * T, np.pi * R**3 * T
CHANNEL = Folded(points=[[1, 0], [0, 0], [0, 2], [1, 2]], thickness=T)
BOX = Folded(points=[[-1, 0], [-1, 1], [0, 1], [1, 1], [1, 0], [0, 0]], thickness=T, closed=True)


def solve(case):
    return cylshell.solve(case, "beam")


def properties(case):
    return dict(solve(case).explain()[0].rows)


@pytest.mark.filterwarnings("ignore::cylshell.AccuracyWarning")
@pytest.mark.parametrize(
    ("span", "x", "moment", "deflection", "reaction"),
    [
        (Span(length=L), L / 2, 1 / 8, 5 / 384, 1 / 2),
        (Span(length=L, start="clamped", end="pinned"), L / 2, 1 / 24, 1 / 384, 1 / 2),
        (Span(length=L, start="clamped", end="free"), L / 2, -1 / 8, 17 / 384, 1),
        (Span(length=[L, L]), L / 2, 1 / 16, 1 / 192, 3 / 8),
        (Span(length=[L, L], end="free"), L, -1 / 2, 0, 0),
        (Span(length=L, end="symmetry"), L, 1 / 2, 5 / 24, 1),
    ],
)
def test_a_pipe_under_its_weight(span, x, moment, deflection, reaction):
    solution = solve(PIPE.replace(span=span))
    invert = solution.evaluate(x, phi=180)
    assert invert.sigma_x_mid == pytest.approx(moment * WEIGHT * L**2 * R / INERTIA)
    assert invert.uz == pytest.approx(-deflection * WEIGHT * L**4 / (E * INERTIA))
    assert solution.reactions["start"].force[2] == pytest.approx(reaction * WEIGHT * L, abs=1e-9)
    assert solution.evaluate(0, phi=90).Nxs == pytest.approx(reaction * WEIGHT * L / (np.pi * R), abs=1e-9)
    assert solution.equilibrium.residual < 1e-10


def test_a_stepped_chimney():
    case = PIPE.replace(
        section=Cylinder(radius=R),
        courses=[Course(length=L / 2, thickness=2 * T), Course(length=L / 2, thickness=T)],
        span=Span(length=L, start="clamped", end="free"),
        loads=[LineLoad(direction="y", value=1 / (2 * np.pi * R), x=L)],
    )
    assert solve(case).evaluate(L, phi=0).uy == pytest.approx(3 * L**3 / (16 * E * INERTIA))


def test_a_channels_shear_centre_and_warping():
    case = PIPE.replace(section=CHANNEL, loads=[LineLoad(direction="z", value=-1, segment=1, fraction=0.5)])
    found, warping = properties(case), T * 4 * (3 + 4) / (12 * (6 + 2))
    assert [found["shear centre y"], found["shear centre z"]] == pytest.approx([-3 / 8, 1])
    assert found["warping constant Cw"] == pytest.approx(warping)
    top = solve(case).evaluate(L / 2, segment=2, fraction=0.5)
    assert top.uy == pytest.approx(3 / 8 * 5 * L**4 / (384 * E * warping))


@pytest.mark.parametrize("branches", [[], [Branch(points=[[0, 1], [0, 0]], thickness=T)]])
def test_a_box_twists_by_bredts_formula(branches):
    couple = [LineLoad(direction="s", value=1, segment=i, fraction=0.5) for i in (0, 3)]
    case = PIPE.replace(section=BOX.replace(branches=branches), loads=couple)
    assert properties(case)["torsion constant J"] == pytest.approx(4 * 2**2 * T / 6)
    web = solve(case).evaluate(L / 4, segment=3, fraction=0.1)
    assert web.Nxs == pytest.approx(2 * L / 4 / (2 * 2))
    assert web.v == pytest.approx(2 * 3 * L**2 / 32 / (E / 2.5 * 4 * 2**2 * T / 6))


@pytest.mark.parametrize("section", [CHANNEL, BOX])
def test_the_flow_balances_the_stresses_and_the_reactions_the_loads(section):
    case = PIPE.replace(
        section=section,
        span=Span(length=[L, 20], start="clamped"),
        beams=[Beam(joint=2, area=0.02, Iy=0.003, Iz=0.001, offset=[0.1, 0.3])],
        loads=[
            SelfWeight(),
            SurfaceLoad(direction="x", value=3, segments=[0]),
            PointLoad(direction="y", value=9, x=L, segment=1, fraction=0.3),
            PointLoad(direction="x", value=9, x=50, segment=2, fraction=0.6),
        ],
    )
    solution, step = solve(case), 1e-4
    assert solution.equilibrium.residual < 1e-10
    along = solution.evaluate([9 - step, 9 + step], segment=0, fraction=0.4).Nx
    across = solution.evaluate(9, segment=0, fraction=[0.4 - step, 0.4 + step]).Nxs
    assert np.diff(along + across) / (2 * step) == pytest.approx(-3, rel=1e-5)


@pytest.mark.parametrize("edges", [None, Edges(left="valley", right="valley")])
def test_a_long_roof_agrees_with_shell_theory(edges):
    case = cylshell.example("barrel-edge-beams").replace(
        span=Span(length=150), edges=edges, loads=[SelfWeight()], probes=[]
    )
    ours, shell = solve(case), cylshell.solve(case, "general-strip", tolerance=0.01)
    for name in ("N", "Vz"):
        assert ours.beam_forces(1, 50)[name] == pytest.approx(shell.beam_forces(1, 50)[name], rel=0.03), name
    assert ours.evaluate(50, phi=0).Nx == pytest.approx(shell.evaluate(50, phi=0).Nx, rel=0.03)
    if edges:
        assert ours.reactions["left"].force[1] == pytest.approx(shell.reactions["left"].force[1], rel=0.1)
    assert ours.equilibrium.residual < 1e-10


def test_it_warns_where_the_section_distorts():
    assert not cylshell.assess(PIPE)["beam"].cautions
    assert any("keep its shape" in text for text in solve(cylshell.example("scordelis-lo")).warnings)
    assert any("shear strain" in text for text in solve(PIPE.replace(span=Span(length=3))).warnings)


@pytest.mark.parametrize(
    ("changes", "reason"),
    [
        ({"loads": [SurfaceLoad(direction="n", value=1)]}, "balance within each section"),
        ({"section": Folded(points=[[0, 0], [1, 0]], thickness=T)}, "one flat plate"),
        ({"section": Folded(points=[[0, 0], [0, 1], [1, 1]], thickness=T)}, "twist"),
        (
            {
                "section": CHANNEL,
                "span": Span(length=L, end="free"),
                "loads": [EdgeMoment(at="left", value=1)],
            },
            "twist",
        ),
        ({"section": CHANNEL, "edges": Edges(left="valley")}, "both edges"),
    ],
)
def test_refusals(changes, reason):
    with pytest.raises(UnsupportedCaseError, match=reason):
        solve(PIPE.replace(**changes))


def test_no_loads_give_no_forces():
    solution = solve(PIPE.replace(loads=[]))
    assert not solution.grid(3, 3).Nx.any()
    assert solution.explain()[0].title == "Section"
