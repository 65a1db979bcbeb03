"""Statics, compatibility and limits of the procedure. The thesis's own figures are in tests/validation."""

import numpy as np
import pytest

import cylshell
from cylshell import (
    Barrel,
    Beam,
    Case,
    EdgeMoment,
    Folded,
    LineLoad,
    Liquid,
    Material,
    SelfWeight,
    Span,
    SurfaceLoad,
    UnsupportedCaseError,
)

POINTS = [[0, 0], [0.2, 1.1], [2, 2.2], [4.1, 1.6], [5.5, 2.5], [7, 1.9], [7.3, 1.0]]
THICKNESS = [0.2, 0.1, 0.08, 0.12, 0.1, 0.15]
ROOF = Case(
    material=Material(E=3e7, nu=0.2, unit_weight=25),
    section=Folded(points=POINTS, thickness=THICKNESS),
    span=Span(length=20),
    loads=[
        SelfWeight(),
        SurfaceLoad(direction="y", value=1.5, segments=[0, 1]),
        LineLoad(direction="z", value=-4, segment=2, fraction=0.3),
        LineLoad(direction="y", value=-2, segment=4, fraction=0),
        Liquid(up="z", level=2.0, unit_weight=10, side="outside", segments=[2, 3]),
        EdgeMoment(at="right", value=0.7),
    ],
)
SPANS = [
    Span(length=20),
    Span(length=20, start="clamped"),
    Span(length=20, start="pinned", end="clamped"),
    Span(length=[20, 9, 16]),
]


def solve(case, **options):
    return cylshell.solve(case, "hipped-plate", options=options)


def both_sides(solution, x):
    joints = np.arange(1, len(solution.case.section.points) - 1)
    return solution.evaluate(x, segment=joints - 1, fraction=1), solution.evaluate(
        x, segment=joints, fraction=0
    )


@pytest.mark.parametrize("span", SPANS)
@pytest.mark.filterwarnings("ignore::cylshell.AccuracyWarning")
def test_an_unsymmetric_chain_holds_together(span):
    solution = solve(ROOF.replace(span=span))
    assert solution.equilibrium.residual < 1e-10
    assert solution.error_estimate < 1e-8
    before, after = both_sides(solution, 7.0)
    for name in ("u", "uy", "uz", "sigma_x_mid", "Nxs", "Ms"):
        assert before[name] == pytest.approx(after[name], rel=1e-8), name


@pytest.mark.parametrize("span", SPANS)
def test_the_slab_keeps_its_angles_at_the_joints(span):
    solution, joints, step = solve(ROOF.replace(span=span)), np.array([1, 2, 3, 5]), 1e-6
    widths = np.hypot(*np.diff(POINTS, axis=0).T)

    def slope(segment, start):
        w = solution.evaluate(7.0, segment=segment[:, None], fraction=[start, start + step]).w
        return (w[:, 1] - w[:, 0]) / (step * widths[segment])

    assert slope(joints - 1, 1 - step) == pytest.approx(slope(joints, 0), abs=1e-7)


def test_joints_and_free_edges_balance_at_midspan():
    solution = solve(ROOF.replace(loads=[SelfWeight()]))
    tangents = np.diff(np.array(POINTS) @ [1, 1j])
    tangents /= abs(tangents)
    before, after = both_sides(solution, 10.0)
    assert (before.Ns - 1j * before.Qs) * tangents[:-1] == pytest.approx(
        (after.Ns - 1j * after.Qs) * tangents[1:]
    )
    edges = solution.evaluate(10.0, segment=[0, 5], fraction=[0, 1])
    assert np.array([edges.Ns, edges.Ms, edges.Qs, edges.Nxs]) == pytest.approx(0, abs=1e-9)


def test_a_long_thin_roof_approaches_shell_theory():
    case = ROOF.replace(
        section=Folded(points=POINTS, thickness=0.02), span=Span(length=40), loads=[SelfWeight()]
    )
    ours, shell = (
        cylshell.solve(case, method, tolerance=0.02).evaluate(20, segment=np.arange(1, 6), fraction=0)
        for method in ("hipped-plate", "general-strip")
    )
    for name in ("Nx", "Ms", "uz"):
        assert ours[name] == pytest.approx(shell[name], abs=0.03 * abs(shell[name]).max()), name


def test_a_built_in_span_is_the_middle_of_many():
    case = ROOF.replace(loads=[SelfWeight()])
    one, many = solve(case.replace(span=SPANS[2])), solve(case.replace(span=Span(length=[20] * 25)))
    assert many.evaluate(246, segment=2, fraction=0.1).Nx == pytest.approx(
        one.evaluate(6, segment=2, fraction=0.1).Nx, rel=1e-5
    )


def test_opposite_loads_on_two_spans_leave_each_simply_supported():
    snow = SurfaceLoad(direction="z", value=-1, segments=[1])
    pair = ROOF.replace(
        span=Span(length=[20, 20]), loads=[snow.replace(x=[0, 20]), snow.replace(x=[20, 40], value=1)]
    )
    found, simple = (
        solve(c).evaluate(6, segment=2, fraction=0.4) for c in (pair, ROOF.replace(loads=[snow]))
    )
    for name in cylshell.FIELDS:
        assert found[name] == pytest.approx(simple[name], rel=1e-8), name


def test_each_distribution_settles_on_the_direct_solution():
    tables = {table.title: table for table in solve(ROOF).explain()}
    results = np.array(tables["Results at midspan"].rows)

    def at_joints(title):
        *_, (label, *ends) = tables[title].rows
        assert label == "sum"
        return np.array([*ends[::2], ends[-1]])

    for found, direct in [
        (at_joints("Slab moment distribution, Y'"), results[1:-1, 5]),
        (at_joints("Slab moment distribution, Y''"), results[1:-1, 6]),
        (at_joints("Shear distribution, T'") + at_joints("Shear distribution, T''"), results[:, 4]),
    ]:
        assert found == pytest.approx(direct, abs=1e-4 * abs(direct).max())


def test_coplanar_neighbours_act_as_one_plate():
    cut = Folded(points=[*POINTS[:2], [0.92, 1.54], *POINTS[2:]], thickness=[0.2, 0.1, *THICKNESS[1:]])
    whole = ROOF.replace(loads=[SelfWeight()])
    found = solve(whole.replace(section=cut)).evaluate(7, segment=2, fraction=0.5)
    expected = solve(whole).evaluate(7, segment=1, fraction=0.7)
    for name in cylshell.FIELDS:
        assert found[name] == pytest.approx(expected[name], rel=1e-8), name


@pytest.mark.parametrize("rise", [-0.45, 0.45])
def test_an_edge_beam_is_a_plate(rise):
    inner = [[0, 0], [2, 1.2], [4.5, 1.5], [6, 0.4]]
    as_plate = ROOF.replace(
        section=Folded(points=[*inner, [6, 0.4 + 2 * rise]], thickness=[0.1, 0.1, 0.1, 0.25]),
        loads=[SelfWeight()],
    )
    as_beam = as_plate.replace(
        section=Folded(points=inner, thickness=0.1),
        beams=[Beam(edge="right", width=0.25, depth=0.9, offset=[0, rise])],
    )
    plate, beam = solve(as_plate), solve(as_beam)
    stresses = plate.evaluate(6, segment=3, fraction=[0, 1] if rise > 0 else [1, 0]).sigma_x_mid
    forces = beam.beam_forces(0, 6)
    assert [forces["sigma_bottom"], forces["sigma_top"]] == pytest.approx(stresses)
    flow = plate.evaluate(6, segment=3, fraction=[0, 0.5, 1]).Nxs
    assert forces["Vz"] == pytest.approx(-2 * rise * flow @ [1, 4, 1] / 6)
    assert beam.equilibrium.residual < 1e-10


def test_two_plates_carry_a_symmetric_load_as_a_beam():
    vee = ROOF.replace(
        section=Folded(points=[[-2, 0], [0, 1.5], [2, 0]], thickness=0.1), loads=[SelfWeight()]
    )
    ridge = solve(vee).evaluate(10, segment=1, fraction=0)
    assert ridge.sigma_x_mid == pytest.approx(-12.5 * 20**2 / 8 / (0.5 * 1.5 / 6))
    assert ridge.Ms == pytest.approx(-2.5 * 2.5)
    with pytest.raises(UnsupportedCaseError, match="twist"):
        solve(vee.replace(loads=[SurfaceLoad(direction="z", value=-1, segments=[0])]))


@pytest.mark.parametrize(("angle", "facet", "sides"), [(75, 15, 5), (80, 10, 8), (78, 10, 7), (40, 15, 3)])
def test_a_polygons_folds_are_never_under_ten_degrees(angle, facet, sides):
    barrel = ROOF.replace(section=Barrel(radius=8, angle=angle, thickness=0.08), loads=[SelfWeight()])
    solution = solve(barrel, facet_angle=facet)
    assert len(solution.explain()[0].rows) == sides
    assert solution.equilibrium.residual < 1e-10


@pytest.mark.parametrize(
    ("changes", "options", "reason"),
    [
        ({"loads": [SelfWeight(x=[0, 8])]}, {}, r"load\[0\] varies within a span"),
        ({"loads": [SurfaceLoad(direction="z", value=1, along=[[0, 0], [20, 1]])]}, {}, "varies within"),
        ({"beams": [Beam(edge="left", area=0.01)]}, {}, "is not a plate"),
        ({"beams": [Beam(edge="left", width=0.2, depth=1)] * 2}, {}, "one beam on each edge"),
        (
            {"section": Folded(points=[[0, 0], [1, 1], [2, 2], [3, 0]], thickness=[0.1, 0.2, 0.1])},
            {},
            "one plane",
        ),
        ({"section": Folded(points=[[0, 0], [1, 1]], thickness=0.1)}, {}, "single plate"),
        ({"loads": [SelfWeight(), SelfWeight(case="more")]}, {"second_order": True}, "one load case"),
        ({"loads": [SurfaceLoad(direction="z", value=-3e4)]}, {"second_order": True}, "buckling load"),
    ],
)
def test_refusals(changes, options, reason):
    with pytest.raises(UnsupportedCaseError, match=reason):
        solve(ROOF.replace(**{"loads": [SelfWeight()], **changes}), **options)


@pytest.mark.parametrize(
    ("changes", "words"),
    [
        ({"span": Span(length=6)}, "of a span wide"),
        ({"span": Span(length=60), "section": Folded(points=POINTS, thickness=0.3)}, "twisting"),
        (
            {"section": Folded(points=[[0, 0], [0, 1], [2, 2], [4, 2.8], [6, 1]], thickness=0.1)},
            "limit of 10",
        ),
    ],
)
def test_warnings(changes, words):
    sound = ROOF.replace(section=Folded(points=POINTS, thickness=0.04), loads=[SelfWeight()])
    assert any(words in warning for warning in solve(sound.replace(**changes)).warnings)
    assert not any(words in warning for warning in solve(sound).warnings)
