from itertools import islice

import numpy as np
import pytest

import cylshell
from cylshell import Course, LineLoad, PointLoad, SelfWeight, Span, Spring, SurfaceLoad, Temperature
from cylshell.plugin import Places, prepare
from cylshell.testing import disagreement
from cylshell_methods.fourier_distribution._harmonics import Harmonics
from cylshell_methods.fourier_distribution._layout import Layout
from cylshell_methods.fourier_distribution._response import Series, round_off

METHOD = "fourier-distribution"
E, NU, ALPHA, R, T, ANGLE = 3e7, 0.25, 1e-5, 10.0, 0.1, 70.0
WIDTH = R * np.radians(ANGLE)


def barrel(length=6.0, loads=None, *, start="diaphragm", end="diaphragm", angle=ANGLE, **more):
    return cylshell.Case(
        material=cylshell.Material(E=E, nu=NU, unit_weight=25, alpha=ALPHA),
        section=cylshell.Barrel(radius=R, angle=angle, thickness=None if "courses" in more else T),
        span=Span(length=length, start=start, end=end),
        edges=cylshell.Edges(left="diaphragm", right="diaphragm"),
        loads=loads or [SelfWeight()],
        **more,
    )


def uneven(**more):
    lengths, walls = [5.0, 8.0, 3.0, 6.0], [(0.1, E), (0.14, E), (0.08, 2 * E), (0.1, E)]
    courses = [
        Course(length=L, thickness=t, E=modulus) for L, (t, modulus) in zip(lengths, walls, strict=True)
    ]
    loads = [SelfWeight(), SurfaceLoad(value=-3, direction="y", x=[4, 14], phi=[-30, 5], case="wind")]
    more["analysis"] = cylshell.Analysis(tolerance=5e-3)
    return barrel(lengths, loads, courses=courses, **more)


def double_series(length, kind, x_range, phi_range, x, phi, terms=250):
    """Computed independently: Navier's solution of Donnell's equations under a unit patch on one span."""
    a, k = np.arange(terms)[:, None] * np.pi / length, np.arange(terms) * np.pi / WIDTH
    a, k = np.broadcast_arrays(a, k)
    zero, one = np.zeros_like(a), np.ones_like(a)
    strains = np.array(
        [
            [-a, zero, zero],
            [zero, -k, one / R],
            [k, a, zero],
            [zero, zero, -(a**2)],
            [zero, zero, -(k**2)],
            [zero, zero, 2 * a * k],
        ]
    ).transpose(2, 3, 0, 1)
    plane = np.array([[1, NU, 0], [NU, 1, 0], [0, 0, (1 - NU) / 2]]) * E * T / (1 - NU**2)
    rigidity = np.kron(np.diag([1, T**2 / 12]), plane)
    s_range, s = (R * np.radians(np.add(each, ANGLE / 2)) for each in (phi_range, phi))

    def coefficient(wave, ends, size, cosine):
        middle, half = np.mean(ends), np.ptp(ends) / 2
        shape = np.cos(wave * middle) if cosine else np.sin(wave * middle)
        return np.where(wave, 2, 1) * 2 * half / size * np.sinc(wave * half / np.pi) * shape

    size = coefficient(a, x_range, length, kind == "x") * coefficient(k, s_range, WIDTH, kind == "s")
    free = {"rise": [ALPHA, ALPHA, 0, 0, 0, 0], "difference": [0, 0, 0, -ALPHA / T, -ALPHA / T, 0]}
    locked = rigidity @ free.get(kind, np.zeros(6))
    load = size[..., None] * (np.equal(list("xsn"), kind) + locked @ strains)
    stiffness = strains.swapaxes(-1, -2) @ rigidity @ strains
    stiffness[0, 0] = np.eye(3)
    moved = np.linalg.solve(stiffness, load[..., None])
    forces = (rigidity @ strains @ moved)[..., 0] - size[..., None] * locked
    # Lanczos' factors damp the ringing of the slowest sums.
    damping = (np.sinc(a * length / np.pi / terms) * np.sinc(k * WIDTH / np.pi / terms)) ** 2
    sin_x, cos_x, sin_s, cos_s = np.sin(a * x), np.cos(a * x), np.sin(k * s), np.cos(k * s)
    shapes = [cos_x * sin_s, sin_x * cos_s, sin_x * sin_s] + [sin_x * sin_s, sin_x * sin_s, cos_x * cos_s] * 2
    amplitudes = np.moveaxis(np.concatenate([moved[..., 0], forces], axis=-1), -1, 0)
    return (amplitudes * shapes * damping).sum(axis=(1, 2)).reshape(3, 3)


@pytest.mark.parametrize("kind", ["x", "s", "n", "rise", "difference"])
def test_one_span_matches_the_double_series(kind):
    where = {"x": [1.0, 4.5], "phi": [-25.0, 10.0]}
    load = (
        SurfaceLoad(value=1, direction=kind, **where) if len(kind) == 1 else Temperature(**{kind: 1}, **where)
    )
    found = cylshell.solve(barrel(loads=[load]), METHOD).evaluate(2.2, phi=-4.0)
    expected = double_series(6.0, kind, where["x"], where["phi"], 2.2, -4.0)
    kinds = [("u", "v", "w"), ("Nx", "Ns", "Nxs"), ("Mx", "Ms", "Mxs")]
    for names, values in zip(kinds, expected, strict=True):
        # The double series is good to about 1e-3 with these terms.
        assert [float(found[name]) for name in names] == pytest.approx(
            values, abs=2e-3 * np.abs(values).max()
        )


def direct_solution(solved):
    """All the joints' equations, assembled and solved at once."""
    count, spans = solved.spans.stiffness.shape[:2]
    stiffness = np.zeros((count, 2 * spans + 2, 2 * spans + 2))
    loads = solved.applied.reshape(count, 2 * spans + 2, -1).copy()
    for i in range(spans):
        stiffness[:, 2 * i : 2 * i + 4, 2 * i : 2 * i + 4] += solved.spans.stiffness[:, i]
        loads[:, 2 * i : 2 * i + 4] -= solved.fixed_end[:, i]
    free, movement = np.flatnonzero(solved.layout.free()), np.zeros_like(loads)
    movement[:, free] = np.linalg.solve(stiffness[:, free[:, None], free], loads[:, free])
    return movement.reshape(solved.movement.shape)


@pytest.mark.parametrize("start", ["diaphragm", "pinned", "clamped"])
def test_the_distribution_converges_to_the_direct_solution(start):
    solved = Harmonics(Layout.of(prepare(uneven(start=start))), np.arange(1.0, 20))
    direct = direct_solution(solved)
    size = np.abs(direct).max(axis=(0, 1), keepdims=True)
    assert np.abs((solved.movement - direct) / size).max() < 1e-10

    plain = solved.joints.plain_cycles(solved.joints.unbalance(solved.fixed_end, solved.applied))
    sums = np.cumsum([cycle.movement for cycle in islice(plain, 80)], axis=0)
    gaps = np.abs((sums - direct) / size).max(axis=(1, 2, 3, 4))
    assert gaps[0] > 1e-2
    assert (gaps[2:22] < 0.6 * gaps[:20]).all()
    assert gaps[-1] < 1e-9


def test_many_short_spans_settle_although_nx_carries_over_almost_whole():
    case = barrel([1.0] * 40, [SelfWeight(x=[0, 1])], angle=300)
    solved = Harmonics(Layout.of(prepare(case)), np.ones(1))
    stiffness = solved.spans.stiffness[0, 0]
    assert -stiffness[2, 0] / stiffness[0, 0] > 0.99
    assert len(list(solved.cycles())) < 200
    direct = direct_solution(solved)
    assert np.abs(solved.movement - direct).max() < 1e-9 * np.abs(direct).max()


def test_stopping_early_shows_in_the_answer_and_its_estimate():
    settled = cylshell.solve(uneven(), METHOD)
    once, often = (cylshell.solve(uneven(), METHOD, options={"cycles": n}) for n in (1, 40))
    assert 0.01 < disagreement(settled, once) < once.error_estimate
    assert any("cycles = 1" in warning for warning in once.warnings)
    assert disagreement(settled, often) < 1e-4


def test_the_tables_add_up_to_the_answer():
    case = barrel([6.0, 9.0], [SelfWeight(x=[0, 6])], angle=180)
    solution = cylshell.solve(case, METHOD)
    tables = {table.title: table for table in solution.explain()}
    for name in ("Mx", "Nx"):
        *steps, final = (row[1:] for row in tables[f"Harmonic 1: distribution of {name}"].rows)
        assert np.sum(steps, axis=0) == pytest.approx(final, abs=1e-9)
        # A semicircle's weight is harmonic 1 alone.
        at_support = float(solution.evaluate(6.0, phi=0.0)[name])
        assert final == pytest.approx([0, at_support, at_support, 0], rel=1e-9)


def test_forces_and_movements_are_continuous_over_supports():
    solution = cylshell.solve(uneven(), METHOD)
    x, phi = np.array([[5.0], [13.0], [16.0]]), np.array([-20.0, 3.0, 28.0])
    before, after = solution.evaluate(x - 1e-9, phi=phi), solution.evaluate(x, phi=phi)
    for name in ("u", "Nx", "Mx"):
        assert before[name] == pytest.approx(after[name], abs=1e-6 * np.abs(after[name]).max())
    assert np.abs([after["v"], after["w"]]).max() < 1e-9 * np.abs(after["u"]).max()


def test_a_clamped_end_is_half_of_two_equal_spans_and_the_limit_of_stiff_springs():
    clamped = cylshell.solve(barrel(end="clamped"), METHOD)
    assert disagreement(clamped, cylshell.solve(barrel([6.0, 6.0]), METHOD)) < 1e-3
    springs = [Spring(at="end", x=1e14, rotation=1e12)]
    assert disagreement(clamped, cylshell.solve(barrel(springs=springs), METHOD)) < 1e-3


@pytest.mark.parametrize("direction", ["x", "s", "n"])
@pytest.mark.parametrize("x", [2.0, 6.0])
def test_a_narrow_patch_tends_to_a_line_load(direction, x):
    line = LineLoad(value=1, direction=direction, x=x, phi=[-20, 10])
    patch = SurfaceLoad(value=1e3, direction=direction, x=[x - 5e-4, x + 5e-4], phi=[-20, 10])
    points = np.array([1.0, 4.5, 8.0]), Places(np.zeros(2, int), np.array([0.3, 0.85]) * WIDTH)
    first, second = (
        Series(Layout.of(prepare(barrel([6.0, 4.0], [load]))), 200).evaluate(*points)
        for load in (line, patch)
    )
    # The load is 1, and the patch's width gives a difference in proportion.
    assert np.abs(first[3:]).max() > 1e-3 or (x == 6 and direction != "x")
    assert first[3:] == pytest.approx(second[3:], abs=3e-4)


@pytest.mark.parametrize("direction", ["x", "s", "n"])
def test_on_a_line_load_forces_are_those_of_the_side_of_greater_s(direction):
    problem = prepare(barrel(loads=[LineLoad(value=1, direction=direction, phi=10)]))
    s = problem.breaks[0][1] + np.array([0, 0.02])
    on, beside = Series(Layout.of(problem), 6000).evaluate(np.array([2.0]), Places(np.zeros(2, int), s))[3:].T
    # The jump is 1. Over 0.02 the fields themselves change by up to a tenth of that.
    assert on == pytest.approx(beside, abs=0.15)


@pytest.mark.filterwarnings("ignore::cylshell.AccuracyWarning")
def test_a_pull_on_an_edge_and_heat_show_on_the_edge_itself():
    pulled = barrel(loads=[LineLoad(value=7, direction="s", phi=ANGLE / 2, x=[1, 5])])
    edge = cylshell.solve(pulled, METHOD).evaluate(3.0, phi=np.array([ANGLE / 2 - 1e-3, ANGLE / 2]))
    assert edge["Ns"] == pytest.approx([7, 7], rel=1e-3)
    # The edge cannot stretch or bend along x, and is free along s.
    heated = cylshell.solve(barrel(loads=[Temperature(rise=10, difference=4)]), METHOD)
    edge = heated.evaluate(3.0, phi=np.array([ANGLE / 2 - 1e-3, ANGLE / 2]))
    assert edge["Nx"] == pytest.approx([-E * T * ALPHA * 10] * 2, rel=1e-3)
    assert edge["Mx"] == pytest.approx([E * T**2 * ALPHA * 4 / 12] * 2, rel=1e-3)


LOADS = [
    SelfWeight(),
    SelfWeight(up="x"),
    SurfaceLoad(value=2, direction="y", x=[1, 7], phi=[-30, 12], along=[[0, 0.2], [10, 1]]),
    PointLoad(value=-5, direction="z", x=2.5, phi=11),
    LineLoad(value=3, direction="z", x=6.0),
    LineLoad(value=3, direction="z", x=[1, 4], phi=-ANGLE / 2),
]


@pytest.mark.parametrize("load", LOADS, ids=lambda load: type(load).__name__)
def test_the_estimate_holds_and_the_reactions_balance(load):
    case = barrel([6.0, 4.0], [load], start="pinned")
    rough, tight = (cylshell.solve(case, METHOD, tolerance=tolerance) for tolerance in (5e-3, 3e-4))
    assert disagreement(rough, tight) <= rough.error_estimate <= 5e-3
    # Donnell's theory leaves Qs / R out of the balance along s.
    assert rough.equilibrium.residual < 0.03


@pytest.mark.parametrize(("length", "angle"), [(6, 70), (30, 120), (90, 90), (120, 270)])
def test_the_forecast_follows_the_difference_from_sanders_theory(length, angle):
    case = barrel(length, angle=angle)
    found = cylshell.compare(case, [METHOD, "general-strip"], tolerance=5e-3).methods[METHOD].difference
    view = cylshell.assess(case)[METHOD]
    assert view.theory_error == pytest.approx(found, rel=0.3, abs=0.015)
    assert bool(view.cautions) == (found > 0.06)


def test_round_off_is_within_its_estimate_on_a_very_short_thin_barrel():
    case = barrel([0.5, 0.8], [SurfaceLoad(value=1, direction="n", x=[0, 0.3])], angle=350)
    case = case.replace(section=case.section.replace(thickness=0.004))
    layout = Layout.of(prepare(case))
    other = Layout.of(prepare(case.replace(material=case.material.replace(E=1.37 * E))))
    x = np.linspace(0, 1.3, 14)
    first, second = (Harmonics(each, np.ones(1)).waves.fields(x)[..., 3:6] for each in (layout, other))
    assert np.abs(first - second).max() / np.abs(first).max() < round_off(layout) < 1e-3


def test_it_refuses_what_a_sine_series_cannot_meet():
    one_free = barrel().replace(edges=cylshell.Edges(left="diaphragm"))
    with pytest.raises(cylshell.UnsupportedCaseError, match="both edges"):
        cylshell.solve(one_free, METHOD)
    stepped = barrel(courses=[Course(length=2, thickness=0.1), Course(length=4, thickness=0.2)])
    with pytest.raises(cylshell.UnsupportedCaseError, match="x = 2, which is not at a support"):
        cylshell.solve(stepped, METHOD)
