"""Tables 3, 4 and 5 of "Analytical Strip Method for Thin Isotropic Cylindrical Shells".

DOI 10.9790/1684-1404032438. The paper uses Love's twist and harmonics 0 to 50, and prints magnitudes to
three or four digits. Three corrections, each found by computing: the block labelled R/t = 200 is for 300;
Ms at R/t = 100, L/R = 3 is 0.0621, not 0.0617; and Table 5's missing radius is 35 in.
"""

import math

import pytest

import cylshell
from tests.methods.strip_cases import tube

E, HALF_SIDE = 2e5, 0.125
PAPER = {"theory": "love", "harmonics": 50}

# (R/t, L/R): the point load's wER/P, then the patch's wER/P, Ms/P, Mx/P, NsR/P and NxR/P.
TABLE_3 = {
    (15, 3): (296, 267, 0.1321, 0.1045, 2.482, 2.282),
    (15, 6): (463, 434, 0.1438, 0.1079, 2.439, 2.619),
    (15, 10): (597, 566, 0.1473, 0.1087, 2.428, 2.719),
    (50, 3): (4324, 3573, 0.0857, 0.0556, 6.367, 7.038),
    (50, 8): (7608, 6826, 0.0956, 0.0585, 6.310, 8.001),
    (50, 20): (12667, 11853, 0.1007, 0.0599, 6.292, 8.466),
    (100, 3): (20256, 15643, 0.0621, 0.0341, 9.517, 12.744),
    (100, 8): (34747, 29857, 0.0704, 0.0366, 9.450, 14.142),
    (100, 30): (74124, 68968, 0.0760, 0.0382, 9.432, 15.400),
    (300, 3): (234848, 157615, 0.0332, 0.0135, 13.617, 29.188),
    (300, 8): (397532, 315039, 0.0394, 0.0154, 13.532, 32.197),
    (300, 20): (676570, 590498, 0.0431, 0.0165, 13.512, 34.344),
    (300, 40): (1014420, 925796, 0.0453, 0.0171, 13.504, 35.043),
}
# The same columns for R/t = 100 and L/R = 3, summed to each harmonic.
TABLE_4 = {
    0: (102, 64, 0.0001, 0.0004, 0.641, 0.000),
    1: (371, 255, 0.0004, 0.0012, 1.917, 0.227),
    2: (1043, 842, 0.0008, 0.0021, 3.174, 1.127),
    5: (9930, 9054, 0.0146, 0.0098, 6.410, 7.212),
    10: (16698, 14448, 0.0435, 0.0248, 8.972, 11.530),
    20: (19401, 15648, 0.0644, 0.0348, 9.510, 12.738),
    30: (19969, 15666, 0.0647, 0.0350, 9.514, 12.752),
    40: (20167, 15643, 0.0627, 0.0343, 9.516, 12.744),
    50: (20256, 15643, 0.0621, 0.0341, 9.517, 12.744),
}
LAST_DIGITS = (1, 1, 1e-4, 1e-4, 1e-3, 1e-3)


def under(load, options, *, radius=1.0, thickness, length):
    """wER/P, Ms/P, Mx/P, NsR/P and NxR/P under the middle of a load of total 1."""
    probe = [{"name": "middle", "x": length / 2, "phi": 0}]
    case = tube([load | {"direction": "n"}], radius=radius, thickness=thickness, length=length, probe=probe)
    found = cylshell.solve(case, "analytical-strip", options=options).probes["middle"]
    units = {"w": E * radius, "Ms": 1, "Mx": 1, "Ns": radius, "Nx": radius}
    return [abs(found[name]) * unit for name, unit in units.items() if found[name] is not None]


def example_1(thinness, length, options):
    middle, half_angle = length / 2, math.degrees(HALF_SIDE)
    point = {"type": "point", "value": 1, "x": middle, "phi": 0}
    patch = {"type": "surface", "value": 1 / (2 * HALF_SIDE) ** 2, "phi": [-half_angle, half_angle]}
    patch["x"] = [middle - HALF_SIDE, middle + HALF_SIDE]
    shape = {"thickness": 1 / thinness, "length": length}
    return under(point, options, **shape)[:1] + under(patch, options, **shape)


def example_2(options):
    line = {"type": "line", "value": 1 / 7, "x": [66.5, 73.5], "phi": 0}
    return under(line, options, radius=35, thickness=0.625, length=140)


def as_printed(row):
    """Within 0.3%, or the last printed digit."""
    return [pytest.approx(value, rel=3e-3, abs=digit) for value, digit in zip(row, LAST_DIGITS, strict=True)]


@pytest.mark.parametrize(("thinness", "length"), TABLE_3)
def test_table_3(thinness, length):
    assert example_1(thinness, length, PAPER) == as_printed(TABLE_3[thinness, length])


@pytest.mark.parametrize("highest", TABLE_4)
def test_table_4(highest):
    assert example_1(100, 3, PAPER | {"harmonics": highest}) == as_printed(TABLE_4[highest])


def test_fifty_harmonics_leave_the_patch_moment_short():
    """The converged value is computed; the paper's finite elements give 0.0627."""
    assert example_1(100, 3, {"theory": "love"})[2] == pytest.approx(0.0626, abs=1e-4)


def test_table_5():
    """The table's finite elements, which its other two rows miss by up to 3%."""
    assert example_2({"theory": "love"}) == pytest.approx([6208, 0.196, 0.105, 8.170, 9.337], rel=4e-3)


def test_table_5_to_a_thousand_harmonics():
    """Computed independently. The moments still lack their tail: for Ms that is q R / (1000 pi) = 0.0016."""
    found = example_2({"theory": "love", "harmonics": 1000})
    computed = zip((6194, 0.194, 0.104, 8.17, 9.31), (1, 1e-3, 1e-3, 1e-2, 1e-2), strict=True)
    assert found == [pytest.approx(value, abs=digit / 2) for value, digit in computed]
    assert example_2({"theory": "love"})[1] - found[1] == pytest.approx(35 / 7 / (1000 * math.pi), rel=0.01)
