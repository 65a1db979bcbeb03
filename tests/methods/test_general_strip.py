"""general-strip against closed-form plate, beam, ring and tube solutions."""

import math

import numpy as np
import pytest

import cylshell

E, ALPHA = 2e8, 1e-5
ENDLESS = {"length": 1, "start": "symmetry", "end": "symmetry"}
SQUARE = {"shape": "folded", "points": [[0, 0], [1, 0]], "thickness": 0.02}
TUBE = {"shape": "cylinder", "radius": 1, "thickness": 0.01}
PRESSURE = {"type": "surface", "direction": "n", "value": 1}
MIDDLE = {"segment": 0, "fraction": 0.5}


def solve(nu=0.3, tolerance=1e-3, **tables):
    material = {"E": E, "nu": nu, "alpha": ALPHA, "unit_weight": 1}
    case = cylshell.Case.from_dict({"material": material, **tables})
    solution = cylshell.solve(case, "general-strip", tolerance=tolerance)
    assert solution.converged
    assert solution.equilibrium.residual < 1e-6
    return solution


def both(kind):
    return {"left": kind, "right": kind}


def rigidity(thickness, nu=0.3):
    return E * thickness**3 / (12 * (1 - nu**2))


def navier(load, bending=(1, 1)):
    """Centre deflection of a simply supported unit square over D, for load(m, n) as its double series."""
    m, n = np.meshgrid(*[np.arange(1, 2000, 2.0)] * 2)
    return (load(m, n) / (bending[0] * m**4 + 2 * m**2 * n**2 + bending[1] * n**4)).sum() / math.pi**4


def uniform(m, n):
    return 16 / (math.pi**2 * m * n) * np.sin(m * math.pi / 2) * np.sin(n * math.pi / 2)


@pytest.mark.parametrize(("along", "across"), [(1, 1), (3, 20)])
def test_simply_supported_plate_matches_naviers_series(along, across):
    ratios = {"axial_bending": along, "hoop_bending": across}
    plate = solve(
        section=SQUARE, span={"length": 1}, edges=both("diaphragm"), orthotropy=ratios, load=[PRESSURE]
    )
    expected = navier(uniform, (along, across)) / rigidity(0.02)
    assert plate.evaluate(0.5, **MIDDLE)["w"] == pytest.approx(expected, rel=1e-4)


def test_point_load_on_a_plate_matches_naviers_series():
    load = {"type": "point", "direction": "n", "value": 1, "x": 0.5, **MIDDLE}
    probe = {"name": "under", "x": 0.5, **MIDDLE}
    plate = solve(section=SQUARE, span={"length": 1}, edges=both("diaphragm"), load=[load], probe=[probe])
    assert plate.probes["under"]["w"] == pytest.approx(navier(lambda m, n: 4) / rigidity(0.02), rel=1e-4)


def test_clamped_plate_matches_timoshenko():
    # Theory of Plates and Shells, art. 44, to the three digits printed there.
    span = {"length": 1, "start": "clamped", "end": "clamped"}
    plate = solve(section=SQUARE, span=span, edges=both("clamped"), load=[PRESSURE])
    assert plate.evaluate(0.5, **MIDDLE)["w"] * rigidity(0.02) == pytest.approx(0.00126, abs=1e-5)
    assert plate.evaluate(0.0, **MIDDLE)["Mx"] == pytest.approx(0.0513, abs=1e-4)
    for reaction in plate.reactions.values():
        assert reaction.force[2] == pytest.approx(-0.25, rel=1e-4)


def test_edge_springs_match_a_strip_on_springs():
    stiff, turn, bending = 3000.0, 500.0, rigidity(0.02)
    springs = [{"at": at, "z": stiff, "rotation": turn} for at in ("left", "right")]
    strip = solve(section=SQUARE, span=ENDLESS, spring=springs, load=[PRESSURE])
    moment = 1 / 12 / (1 + 2 * bending / turn)
    assert strip.evaluate(0.3, segment=0, fraction=0)["Ms"] == pytest.approx(moment, rel=1e-6)
    expected = 0.5 / stiff + (5 / 384 - moment / 8) / bending
    assert strip.evaluate(0.3, **MIDDLE)["w"] == pytest.approx(expected, rel=1e-6)
    assert strip.reactions["left"].force[2] == pytest.approx(-0.5, rel=1e-6)


def test_end_spring_matches_a_beam_on_an_elastic_foundation():
    stiff, beta = 5e4, (3 * 0.91) ** 0.25 / 0.1
    span = {"length": 4, "start": "free", "end": "free"}
    tube = solve(section=TUBE, span=span, spring=[{"at": "start", "n": stiff}], load=[PRESSURE])
    expected = 1 / (E * 0.01) / (1 + stiff / (2 * beta**3 * rigidity(0.01)))
    assert tube.evaluate(0, 30)["w"] == pytest.approx(expected, rel=1e-5)


@pytest.mark.parametrize("direction", ["hoop", "axial"])
def test_eccentric_ribs_bend_about_the_tee_sections_centroid(direction):
    ribs = {"direction": direction, "spacing": 0.1, "width": 0.01, "depth": 0.06, "side": "inside"}
    span, edges = (ENDLESS, "diaphragm") if direction == "hoop" else ({"length": 1}, "valley")
    strip = solve(0, section=SQUARE, span=span, edges=both(edges), ribs=[ribs], load=[PRESSURE])
    area, offset = 0.006, 0.04
    inertia = 0.02**3 / 12 + area * 0.06**2 / 12 + area * 0.02 / (area + 0.02) * offset**2
    assert strip.evaluate(0.5, **MIDDLE)["w"] == pytest.approx(5 / 384 / (E * inertia), rel=1e-4)


def test_heat_through_a_tubes_wall_matches_timoshenko():
    # Theory of Plates and Shells, art. 118: the moment far from a free end, and the hoop force at it.
    span = {"length": 4, "start": "free", "end": "free"}
    tube = solve(section=TUBE, span=span, load=[{"type": "temperature", "rise": 30, "difference": 10}])
    moment = E * ALPHA * 10 * 0.01**2 / (12 * 0.7)
    far, rim = tube.evaluate(2, 0), tube.evaluate(0, 0)
    assert (far["Mx"], far["Ms"], far["w"]) == pytest.approx((moment, moment, 30 * ALPHA), rel=1e-5)
    assert rim["Ns"] == pytest.approx(-2 * math.sqrt(3 * 0.91) / 0.01 * moment, rel=1e-5)


def test_a_heated_plate_between_mirrors_is_pressed_along_and_free_across():
    plate = solve(section=SQUARE, span=ENDLESS, load=[{"type": "temperature", "rise": 10}])
    edge = plate.evaluate(0.5, segment=0, fraction=1)
    assert edge["uy"] == pytest.approx(1.3 * 10 * ALPHA / 2, rel=1e-6)
    assert (edge["Nx"], edge["Ns"]) == pytest.approx((-E * 0.02 * 10 * ALPHA, 0), abs=1e-4)


def test_shear_is_the_moments_slope_on_a_hot_ribbed_taper():
    ribs = {"direction": "axial", "spacing": 0.1, "width": 0.01, "depth": 0.04, "side": "outside"}
    tube = solve(
        tolerance=1e-6,
        section={"shape": "cylinder", "radius": 1},
        course=[{"length": 1, "thickness": [0.04, 0.02]}],
        span={"length": 1, "start": "clamped", "end": "free"},
        ribs=[ribs],
        load=[{"type": "temperature", "rise": [5, 40], "difference": 10}],
    )
    near = tube.evaluate([0.3 - 1e-5, 0.3, 0.3 + 1e-5], 0)
    assert near["Qx"][1] == pytest.approx((near["Mx"][2] - near["Mx"][0]) / 2e-5, rel=1e-6)
    assert tube.evaluate(1, 0)["Qx"] == pytest.approx(0, abs=1e-4 * abs(near["Qx"][1]))


@pytest.mark.parametrize("cells", [0, 2])
def test_slender_branched_sections_act_as_beams(cells):
    t, length, top, bottom = 0.02, 200, [[-1, 0.5], [0, 0.5], [1, 0.5]], [[1, -0.5], [0, -0.5], [-1, -0.5]]
    web = {"points": [[0, 0.5], [0, -0.5]], "thickness": t}
    if cells:
        section = {"points": top + bottom, "closed": True, "branch": [web]}
    else:
        section = {"points": top, "branch": [web, {"points": bottom, "thickness": t}]}
    section |= {"shape": "folded", "thickness": t}
    girder = solve(0, section=section, span={"length": length}, load=[{"type": "self_weight"}])
    weight, inertia = (5 + cells) * t, t + (1 + cells) * t / 12 + 4 * t**3 / 12
    crown = girder.evaluate(length / 2, segment=1, fraction=0)
    # Shear adds about 0.1% at this slenderness.
    assert crown["uz"] == pytest.approx(-5 * weight * length**4 / (384 * E * inertia), rel=2e-3)
    assert crown["Nx"] / t == pytest.approx(-weight * length**2 / 16 / inertia, rel=1e-3)
    assert girder.reactions["end"].force[2] == pytest.approx(weight * length / 2, rel=1e-6)


def test_a_beam_under_a_flange_acts_as_a_tee():
    flange = {"shape": "folded", "points": [[-0.5, 0], [0, 0], [0.5, 0]], "thickness": 0.05}
    load = {"type": "line", "direction": "z", "value": -1, "segment": 1, "fraction": 0}
    beam = {"joint": 1, "width": 0.1, "depth": 0.5}
    tee = solve(0, section=flange, span={"length": 60}, beam=[beam], load=[load])
    own, lever = 0.1 * 0.5**3 / 12, 0.125
    inertia = own + 0.05**3 / 12 + 0.1 * lever**2
    middle, quarter = tee.beam_forces(0, 30), tee.beam_forces(0, 15)
    assert middle["N"] == pytest.approx(450 / inertia * 0.05 * lever, rel=1e-3)
    assert middle["My"] == pytest.approx(450 / inertia * own, rel=1e-3)
    assert quarter["Vz"] == pytest.approx(15 * (1 - 0.05**3 / 12 / inertia), rel=1e-3)


def test_two_spans_share_their_load_as_a_continuous_beam():
    pipe = solve(section=TUBE, span={"length": [400, 400]}, load=[{"type": "self_weight"}])
    weight = 2 * math.pi * 0.01 * 400
    shares = [reaction.force[2] / weight for reaction in pipe.reactions.values()]
    assert shares == pytest.approx([3 / 8, 10 / 8, 3 / 8], rel=1e-4)


def test_a_ring_takes_its_share_of_a_line_load_and_rolls_under_a_moment():
    ring = {"x": 0, "area": 2e-3, "I": 1e-6, "I_out": 3e-6, "J": 1e-6, "offset": 0.05}
    span, beta, bending = (
        {"length": 3, "start": "free", "end": "free"},
        (3 * 0.91) ** 0.25 / 0.1,
        rigidity(0.01),
    )
    loads = [{"type": "line", "direction": "n", "value": 1, "x": 0}]
    tube = solve(section=TUBE, span=span, ring=[ring], load=loads, tolerance=1e-5)
    wall = 2 * bending * beta * np.array([[2 * beta**2, beta], [beta, 1]])
    w, slope = np.linalg.solve(wall + np.diag([2e-3, 3e-6]) * E / 1.05, [1, 0])
    forces = tube.ring_forces(0, 40)
    assert forces["N"] == pytest.approx(E * 2e-3 * w / 1.05, rel=1e-5)
    assert forces["M_out"] == pytest.approx(-E * 3e-6 * slope / 1.05, rel=1e-5)


def test_a_rings_corner_turns_bending_into_torque():
    # A stiff square ring on a limp wall, pushed at two opposite corners and pulled at the others. Each
    # leg has a shear of 1/2 and end moments of 1/4, which the next leg must take as torque.
    box = {"shape": "folded", "closed": True, "points": [[0, 0], [0, 1], [1, 1], [1, 0]], "thickness": 0.1}
    ring = {"x": 0.5, "area": 100, "I": 100, "I_out": 100, "J": 100}
    push = {"type": "point", "direction": "x", "x": 0.5, "fraction": 0}
    loads = [{**push, "segment": i, "value": (-1) ** i} for i in range(4)]
    span = {"length": 0.5, "start": "free", "end": "free"}
    frame = solve(0, 0.5, section=box, span=span, ring=[ring], load=loads)
    forces = frame.ring_forces(0, segment=1, fraction=0.1)
    assert np.abs([forces["M_out"], forces["T"]]) == pytest.approx([0.2, 0.25], rel=1e-3)
