"""Okamoto, IABSE Publications 21 (1961), section 9 and Table 1."""

import numpy as np
import pytest

import cylshell as cs
from cylshell.plugin import METHOD_FIELDS, Places, prepare
from cylshell_methods.anisotropic_equivalent import equivalent_shell
from tests.methods.barrel_cases import table

# (load, force): the A row, then the B row, at 0, 0.2, ..., 1 of the way across.
# None marks an entry that is misprinted, or that cannot be read in the scan.
TABLE_1 = {
    ("Ns", "Nx"): (
        (14.1605, -1.2844, -3.6957, -1.7665, 0.2598, 1.0573),
        (14.0693, -1.2762, -3.6718, -1.7543, 0.2586, 1.0505),
    ),
    ("Ns", "Ns"): (
        (1, 0.2165, -0.5189, -0.5418, -0.1881, 0.1335),
        (1, 0.2163, -0.5187, -0.5414, -0.1878, 0.1334),
    ),
    ("Ns", "Nxs"): (
        (0, 2.2302, 0.7857, -0.5333, -0.8434, -0.4901),
        (0, 2.2235, 0.7833, -0.5316, -0.8403, -0.4883),
    ),
    ("Ns", "Ms"): (
        (0, -0.4963, -1.2779, -1.5003, -1.0993, -0.4652),
        (0, -0.4960, -1.2772, -1.4994, -1.0985, -0.4648),
    ),
    ("Rs", "Nx"): (
        (45.957, -9.223, -12.682, -2.720, 4.379, 5.439),
        (45.741, -9.166, -12.605, -2.701, 4.353, 5.428),
    ),
    ("Rs", "Ns"): (
        (0, -2.2005, -3.3288, -1.9771, 0.0146, 1.1865),
        (0, -2.1994, -3.3271, -1.9764, 0.0147, 1.1864),
    ),
    ("Rs", "Nxs"): (
        (0, 5.3917, -0.7210, -4.3526, -3.7352, -1.2691),
        (0, 5.3753, -0.7188, None, -3.7338, -1.2652),
    ),
    ("Rs", "Ms"): (
        (0, -5.4844, -8.4341, -7.5780, -4.3729, -1.1071),
        (0, -5.4842, -8.4335, -7.5773, -4.3725, -1.1071),
    ),
    ("Nxs", "Nx"): (
        (-5.5043, -0.7812, 0.5244, 0.4537, 0.0845, None),
        (-5.4878, -0.7789, 0.5229, 0.4523, 0.0841, None),
    ),
    ("Nxs", "Ns"): (
        (0, -0.08748, None, 0.10096, 0.05932, -0.00311),
        (0, -0.08763, None, 0.10116, 0.05940, -0.00312),
    ),
    ("Nxs", "Nxs"): (
        (1, None, -0.23816, None, 0.13762, 0.11528),
        (1, None, -0.23814, None, 0.13758, 0.11528),
    ),
    ("Nxs", "Ms"): (
        (0, 0.04616, None, 0.26208, 0.23047, 0.12856),
        (0, 0.04630, None, 0.26288, 0.23116, 0.12894),
    ),
    ("Ms", "Nx"): (
        (-2.6554, 0.7041, 0.6298, -0.0436, -0.3695, -0.3065),
        (-2.6429, 0.7002, 0.6263, -0.0431, -0.3662, -0.3048),
    ),
    ("Ms", "Ns"): (
        (0, 0.11058, 0.12937, 0.02327, -0.08050, -0.11280),
        (0, 0.11062, 0.12938, 0.02331, None, -0.11279),
    ),
    ("Ms", "Nxs"): (
        (0, -0.22900, 0.13830, None, 0.15594, -0.01075),
        (0, -0.22829, 0.13787, 0.26824, 0.15553, -0.01065),
    ),
    ("Ms", "Ms"): ((1, 0.9762, 0.8315, 0.5429, 0.2266, 0.0023), (1, 0.9762, 0.8315, 0.5430, 0.2268, 0.0023)),
}


def worst_gap(route, row):
    """Over the largest entry of the same row."""
    solution = cs.solve(cs.example("ribbed-barrel"), "anisotropic-equivalent", options={"route": route})
    found = []
    for load, force, *values in table(solution, "Unit loads").rows:
        load = load.removesuffix(" = 1")
        # His membrane shear has the opposite sign to ours.
        printed = np.array(TABLE_1[load, force][row], dtype=float) * (-1) ** [load, force].count("Nxs")
        found.append(np.nanmax(np.abs(values - printed)) / np.nanmax(np.abs(printed)))
    assert len(found) == len(TABLE_1)
    return max(found)


@pytest.mark.parametrize("route", ["direct", "transformation"])
def test_table_1_rows_a(route):
    """His figures are good to about three digits."""
    assert worst_gap(route, 0) < 2e-3


def test_table_1_rows_b():
    """They differ from the A rows by 1 / k_phi = 0.6%, because he goes back with eq. 28's factors."""
    assert worst_gap("simplified", 1) < 2.5e-3
    assert 5e-3 < worst_gap("transformation", 1) < 7e-3


def test_table_1_in_the_fields():
    """On a barrel so wide that the far edge is not felt, the first harmonic under an edge moment."""
    roof = cs.example("ribbed-barrel")
    wide = roof.replace(
        section=roof.section.replace(angle=300), loads=[cs.EdgeMoment(value=np.pi / 4, at="left")]
    )
    points, weights = np.polynomial.legendre.leggauss(80)
    problem = prepare(wide)
    response = cs.methods()["anisotropic-equivalent"].solve(problem, {"route": "transformation"})
    places = Places(np.zeros(6, dtype=np.intp), 28.031 * np.radians(12) * np.arange(6))
    moments = response.evaluate(20 + 20 * points, places)[METHOD_FIELDS.index("Ms"), 0]
    # The edge's hoop force is -Ms / R in this theory, and his first load adds that much.
    expected = np.array(TABLE_1["Ms", "Ms"][0]) - np.array(TABLE_1["Ns", "Ms"][0]) / 28.031
    assert weights * np.cos(np.pi * points / 2) @ moments == pytest.approx(expected, abs=3e-4)


def test_the_equivalent_shell_of_section_9():
    shell = equivalent_shell(cs.example("ribbed-barrel"))
    assert (shell.radius, shell.angle) == pytest.approx((28.031, 60))
    assert (shell.thickness, shell.length) == pytest.approx((0.6474395, 56.3986), rel=1e-5)
