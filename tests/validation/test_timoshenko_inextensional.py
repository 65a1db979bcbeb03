"""Timoshenko and Woinowsky-Krieger, "Theory of Plates and Shells", Art. 120. His w is inward."""

import numpy as np
import pytest

import cylshell
from cylshell import Barrel, Edges, PointLoad

TUBE = cylshell.example("free-pinched")
A, HALF, P, NU = 4.953, 5.175, 100, 0.3125
D = 10.5e6 * 0.094**3 / (12 * (1 - NU**2))


def test_the_diameters_of_a_pinched_tube():
    """Eqs. (q) and (r), printed to three places."""
    probes = cylshell.solve(TUBE, "inextensional").probes
    unit = P * A**3 / (2 * D * HALF)
    assert -2 * probes["load"]["w"] / unit == pytest.approx(0.149, abs=5e-4)
    assert 2 * probes["side"]["w"] / unit == pytest.approx(0.137, abs=5e-4)


def test_a_pinch_away_from_the_middle():
    """Eqs. (p), summed to n = 4000."""
    c, x, phi = 3.0, -2.0, np.array([0.0, 25.0, 70.0, 140.0])
    case = TUBE.replace(loads=[load.replace(x=HALF + c) for load in TUBE.loads])
    found = cylshell.solve(case, "inextensional").evaluate(HALF + x, phi=phi)

    n = np.arange(2.0, 4001, 2)
    twisted = 1 / (n**2 * HALF**2 / 3 + 2 * (1 - NU) * A**2)
    size, angles = P * A**3 / (np.pi * D * HALF * (n**2 - 1) ** 2), np.outer(np.radians(phi), n)
    assert found.u == pytest.approx(np.cos(angles) @ (size * A * c * twisted), rel=1e-7)
    assert found.v == pytest.approx(np.sin(angles) @ (size * (1 / n + n * c * x * twisted)), abs=1e-9)
    assert -found.w == pytest.approx(np.cos(angles) @ (size * (1 + n**2 * c * x * twisted)), rel=1e-7)


@pytest.mark.parametrize("c", [0.0, 3.0])
def test_the_open_panel(c):
    """Fig. 255. He stops at the series, so its coefficients are computed here, by virtual work."""
    alpha, x = np.radians(100), 1.5
    case = TUBE.replace(
        section=Barrel(radius=A, angle=100, thickness=0.094),
        edges=Edges(left="diaphragm", right="diaphragm"),
        loads=[PointLoad(direction="n", value=-P, x=HALF + c, phi=0)],
        probes=[],
    )
    found = cylshell.solve(case, "inextensional").evaluate(HALF + x, phi=20)

    m = np.arange(1.0, 4001, 2) * np.pi / alpha
    even = HALF * alpha * D * (m**2 - 1) ** 2 / A**3
    sloping = even * (HALF**2 / 3 + 2 * (1 - NU) * A**2 / m**2)
    assert -found.w == pytest.approx(P * (1 / even + c * x / sloping) @ np.cos(m * np.radians(20)), rel=1e-7)
