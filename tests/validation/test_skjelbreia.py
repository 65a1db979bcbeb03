"""Skjelbreia, "Stress Analysis of Prismatic and Cylindrical Shells", Caltech thesis, 1953.

His arithmetic is by desk calculator with four-figure coefficients, and its end result is a difference of
larger stages. So each set of stresses is held to a share of its largest member.
"""

import math

import numpy as np
import pytest

import cylshell
from cylshell import Barrel, Beam, Span, SurfaceLoad

MODEL_B = cylshell.example("folded-two-span")
MODEL_A = MODEL_B.replace(span=Span(length=48))
ALL_OVER = [SurfaceLoad(direction="z", value=-1, segments=[1, 2, 3, 4, 5])]
PSF = 144


def solve(case, **options):
    return cylshell.solve(case, "hipped-plate", options=options)


def at_joints(solution, x):
    """Joints 0 to 3."""
    return solution.evaluate(x, segment=[0, 1, 2, 3], fraction=0)


def close(found, printed, share):
    return found == pytest.approx(np.array(printed), abs=share * np.abs(printed).max())


def column(solution, title, name):
    table = next(table for table in solution.explain() if table.title == title)
    return np.array([row[list(table.columns).index(name)] for row in table.rows])


def test_the_example_up_to_the_hinged_stage():
    """Section 3:5, figures 22 and 23. His two values of the stress at joint 1 are 4 psi apart."""
    solution = solve(cylshell.example("folded-roof"), hinged=True)
    assert close(column(solution, "Plate loads, p", "plate load p")[:3], [502.2, 1528.5, 13.7], 1e-3)
    assert close(column(solution, "Results at midspan", "Y'")[2:4], [-241.1, -202.2], 1e-3)
    assert close(column(solution, "Results at midspan", "shear force T")[1:4], [105446, 52080, -16456], 3e-3)
    assert close(at_joints(solution, 30).sigma_x_mid / PSF, [382, 244, -675, 131], 1e-2)


def test_the_example():
    """Eqs. 118 to 120. His stress at joint 1 is 7 psi from the procedure's, which is 1.2% of the largest."""
    fields = at_joints(solve(cylshell.example("folded-roof")), 30)
    assert close(fields.sigma_x_mid / PSF, [565, -55, -173, -145], 0.013)
    assert close(fields.Ms[2:], [9, -485], 4e-3)


@pytest.mark.parametrize(
    ("loads", "stresses", "moments"),
    [
        (MODEL_A.loads, [-1228, 500, 3105, -3173], [-1.589, -0.108]),
        (ALL_OVER, [5115, 7137, -4980, -1652], [0.620, -3.630]),
    ],
    ids=["eqs. A-14 and A-16", "eq. A-27"],
)
def test_model_a_at_midspan(loads, stresses, moments):
    fields = at_joints(solve(MODEL_A.replace(loads=loads)), 24)
    assert close(fields.sigma_x_mid, stresses, 1e-3)
    assert close(fields.Ms[2:], moments, 2e-3)


def test_model_a_at_the_quarter_point():
    """Below eq. A-15, where he rounds sin 45 degrees to about 0.70."""
    assert close(at_joints(solve(MODEL_A), 12).sigma_x_mid, [-740, 140, 2580, -2515], 0.015)


@pytest.mark.parametrize(
    ("loads", "stresses"),
    [(MODEL_B.loads, [23, -650, 2800, -2325]), (ALL_OVER, [1747, 5385, -4393, -80])],
    ids=["eq. A-31", "eq. A-35"],
)
def test_model_b_at_the_third_point(loads, stresses):
    """He heads these x = L/2. For the printed -25, 5410 and -4470, his expressions give 23, 5385, -4393."""
    assert close(at_joints(solve(MODEL_B.replace(loads=loads)), 16).sigma_x_mid, stresses, 4e-3)


def test_model_b_is_a_propped_span():
    propped = solve(MODEL_B.replace(span=Span(length=48, end="clamped")))
    assert at_joints(propped, 16).Nx == pytest.approx(at_joints(solve(MODEL_B), 16).Nx)


def test_model_b_reaction():
    """Section 5:7: a spring scale read 38 lb under the end of a span that bore 100 lb."""
    reaction = solve(MODEL_B).reactions["start"].force[2]
    assert 100 * reaction / (5 * 48) == pytest.approx(37.5, rel=1e-6)


def crown_of_model_b(**options):
    return solve(MODEL_B, **options).evaluate(np.arange(1, 7) * 8.0, segment=3, fraction=0.5)


def test_model_b_along_the_crown():
    """Table A-2."""
    assert close(crown_of_model_b().sigma_x_mid, [-1702, -2320, -2033, -913, 1117, 4229], 2e-3)


def test_the_crown_strain_gauges():
    """Table 9. The gauges are taken to stand at the stations of table A-2, since their figure is lost.

    The procedure is within 500 psi of them, 13% of the largest reading, and meets the one at midspan.
    """
    measured = [-1200, -2480, -2020, -1045, 1390, 3768]
    found = crown_of_model_b().sigma_x_mid
    assert close(found, measured, 0.135)
    assert found[2] == pytest.approx(measured[2], rel=0.01)


def test_second_order_moments_of_model_b():
    """Tables A-3 and 10.

    He takes a thrust of 9.33 lb/in all along, from the top plate's own reactions only. Ours is the computed
    Ns, which is larger here, so our moments are up to 0.52 above his and 0.57 above the gauges'.
    """
    first, second = crown_of_model_b().Ms[:5], crown_of_model_b(second_order=True).Ms[:5]
    assert close(first, 3.125 + np.array([-0.845, -0.563, -0.555, -0.790, -1.125]), 2e-3)
    assert close(second, [3.580, 4.072, 4.075, 3.665, 3.070], 0.13)
    assert close(second, [3.850, 3.980, 4.020, 3.690, 2.950], 0.145)


def test_equation_a_17():
    """With our thrust and end moment in his formula. With his own it gives 4.883, and table 4 has 5.196."""
    top = solve(MODEL_A).evaluate(24, segment=3, fraction=[0, 0.5, 1])
    thrust, hogging = -top.Ns @ [1, 4, 1] / 6, -top.Ms[0]
    rigidity = 10.4e6 * 0.04**3 / (12 * (1 - 0.33**2))
    secant = 1 / math.cos(2.5 * math.sqrt(thrust / rigidity))
    sag = (rigidity / thrust**2 - hogging / thrust) * (secant - 1) - 25 / (8 * thrust)
    found = solve(MODEL_A, second_order=True).evaluate(24, segment=3, fraction=0.5).Ms
    assert found == pytest.approx(25 / 8 - hogging + thrust * sag, rel=1e-7)
    assert found == pytest.approx(4.883, rel=0.025)


def model_c(phi):
    return MODEL_A.replace(
        section=Barrel(radius=2.5 / math.sin(math.radians(7.5)), angle=75, thickness=0.04),
        beams=[Beam(edge="both", width=0.04, depth=2.5)],
        loads=[SurfaceLoad(direction="z", value=-1, phi=phi)],
        probes=[],
    )


@pytest.mark.parametrize(
    ("phi", "stresses", "moments"),
    [
        ([-7.5, 7.5], [-1228, 500, 3105, -3173], [-1.918, 1.207]),
        (None, [5115, 7137, -4980, -1652], [2.990, -1.640]),
    ],
    ids=["load on top", "uniform load"],
)
def test_model_c_is_model_a_with_only_the_correction_moments(phi, stresses, moments):
    """Section 5:7 with eqs. A-12a and A-22. The arc is 0.3% longer than its chords, and so is its load."""
    solution = solve(model_c(phi))
    fields = solution.evaluate(24, phi=[-37.5, -22.5, -7.5])
    assert close(np.append(solution.beam_forces(0, 24)["sigma_bottom"], fields.sigma_x_mid), stresses, 6e-3)
    assert close(fields.Ms[1:], moments, 8e-3)
