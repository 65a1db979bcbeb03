"""The analytical strip method against closed forms, itself at a tighter tolerance, and another method."""

import math
import subprocess
import sys

import numpy as np
import pytest

import cylshell
from cylshell.plugin import METHOD_FIELDS, RING_FORCES
from cylshell_methods.analytical_strip import _budget
from tests.methods.strip_cases import KINDS, difference, random_tube, tube

pytestmark = pytest.mark.filterwarnings("ignore::cylshell.AccuracyWarning")

E = 2e5
LINE = {"type": "line", "direction": "n", "value": -1, "phi": 0}
PATCH = {"type": "surface", "direction": "n", "value": -1, "x": [1.2, 1.6], "phi": [10, 40]}


def solve(case, tolerance=None, **options):
    return cylshell.solve(case, "analytical-strip", tolerance=tolerance, options=options)


def table(solution, title):
    return next(table for table in solution.explain() if table.title == title)


def gap(first, second, x, phi):
    ours, theirs = (
        np.array([getattr(solution.evaluate(x, phi), name) for name in METHOD_FIELDS])
        for solution in (first, second)
    )
    return max(np.abs(ours - theirs)[rows].max() / np.abs(theirs[rows]).max() for rows in KINDS)


@pytest.mark.parametrize("seed", range(8, 32))
def test_random_tubes_are_within_their_estimate_and_in_balance(seed):
    case = random_tube(seed)
    solution = solve(case)
    assert solution.converged
    assert difference(solution, solve(case, 1e-5)) <= solution.error_estimate
    assert solution.equilibrium.residual < 1e-10


@pytest.mark.parametrize("seed", range(100, 106))
def test_a_fixed_number_of_harmonics_owns_up_to_its_error(seed):
    case = random_tube(seed)
    plain = solve(case, harmonics=40)
    assert difference(plain, solve(case, 1e-5)) <= plain.error_estimate


def test_the_sum_by_octaves_matches_a_plain_sum():
    """Away from the loaded length the terms die exponentially, so the plain sum is exact there."""
    point = {"type": "point", "direction": "s", "value": 0.1, "x": 1.4, "phi": -20}
    case = tube([PATCH, point], ends=("clamped", "free"))
    x, phi = np.array([[0], [1.15], [1.65], [3]]), np.arange(-30, 60, 2.5)
    assert gap(solve(case, 1e-8), solve(case, harmonics=600), x, phi) < 1e-8


def test_loads_too_varied_for_octaves_are_summed_term_by_term(monkeypatch):
    case = tube([PATCH | {"phi": [9 * i, 9 * i + 5 + i]} for i in range(30)])
    usual = solve(case, 1e-4)
    monkeypatch.setattr(_budget, "WALLS_KEPT", 0)
    monkeypatch.setattr(_budget, "_BYTES", 6e5)
    cramped = solve(case)
    _, solved, highest = table(cramped, "Harmonics").rows[0]
    assert solved == highest + 1
    assert difference(cramped, usual) <= cramped.error_estimate < 0.5


def test_agrees_with_the_general_strip_method():
    wind = {"type": "surface", "direction": "y", "value": 1, "harmonics": [0.3, 1, -0.7], "x": [0.5, 2]}
    heat = {"type": "temperature", "rise": [10, 40], "difference": 15}
    ring = {"x": 2, "area": 2e-3, "I": 2e-6, "I_out": 1e-6, "J": 5e-7, "Cw": 1e-8, "offset": 0.06}
    case = tube(
        [wind, heat, {"type": "self_weight", "up": "x"}, {"type": "edge_moment", "at": "end", "value": 0.01}],
        ends=("pinned", "free"),
        course=[{"length": 2, "thickness": 0.02}, {"length": 1, "thickness": 0.01, "E": 7e4}],
        ring=[ring],
        spring=[{"at": "start", "rotation": 0.5}, {"at": "end", "s": 3}],
    )
    ours, theirs = solve(case), cylshell.solve(case, "general-strip", tolerance=1e-4)
    phi = np.arange(7, 360, 23.0)
    assert gap(ours, theirs, np.linspace(0, 3, 18)[:, None], phi) < 1e-4
    for name in RING_FORCES:
        forces = theirs.ring_forces(0, phi)[name]
        assert ours.ring_forces(0, phi)[name] == pytest.approx(forces, abs=1e-3 * np.abs(forces).max())


def test_a_pinched_ring_on_a_flimsy_wall():
    """Timoshenko and Woinowsky-Krieger, Art. 120: the diameter shortens by 0.149 P R**3 / EI."""
    loads = [{"type": "point", "direction": "n", "value": -1, "x": 0.01, "phi": phi} for phi in (0, 180)]
    ring = [{"x": 0.01, "area": 1, "I": 1e-5}]
    solution = solve(tube(loads, thickness=1e-3, length=0.02, ends=("free", "free"), ring=ring))
    assert -2 * solution.evaluate(0.01, 0).w == pytest.approx(
        (math.pi / 4 - 2 / math.pi) / (E * 1e-5), rel=1e-3
    )
    assert solution.ring_forces(0, [0, 90])["M"] == pytest.approx([1 / math.pi, 1 / math.pi - 0.5], rel=1e-3)


def test_a_tube_that_tilts_on_very_soft_springs():
    """By statics: the springs' moment is pi R**3 k times the tilt, and the wall hardly strains."""
    push = {"type": "line", "direction": "z", "value": 1e-9, "x": 3}
    case = tube([push], ends=("diaphragm", "free"), spring=[{"at": "start", "x": 1e-6}])
    assert solve(case).evaluate(3, 0).w == pytest.approx(
        3 * (2 * math.pi * 1e-9 * 3) / (math.pi * 1e-6), rel=1e-7
    )


@pytest.mark.parametrize("length", [0.05, 3, 200])
def test_a_free_slide_is_zero_on_average(length):
    ramp = {"type": "surface", "direction": "n", "value": 1, "along": [[0, 0], [length / 3, 1], [length, 3]]}
    x = np.linspace(0, length, 20_001)
    u = solve(tube([ramp], length=length)).evaluate(x, 0).u
    assert abs(np.trapezoid(u, x)) < 1e-6 * length * np.abs(u).max()


def test_shear_on_an_axial_line_load_is_finite():
    """The load bends nothing directly, so Qx stays far below it, though its plain series diverges."""
    case = tube([LINE | {"direction": "x"}], thickness=0.05, ends=("clamped", "clamped"))
    solution = solve(case)
    assert solution.converged
    assert abs(solution.evaluate(1, 0).Qx) < 0.01


def test_load_cases_share_one_solve_and_match_their_own():
    loads = [PATCH, PATCH | {"value": 3}, LINE, {"type": "self_weight"}]
    together = solve(tube([load | {"case": f"c{i}"} for i, load in enumerate(loads)]))
    for i, load in enumerate(loads):
        assert gap(together.under(f"c{i}"), solve(tube([load])), np.array([[0.3], [1.4]]), [25, 100]) < 1e-3


def test_finite_loads_solve_only_their_own_harmonics():
    assert table(solve(cylshell.example("water-tank")), "Harmonics").rows == [["Sanders", 1, 0]]
    sparse = {
        "type": "surface",
        "direction": "n",
        "value": 1,
        "harmonics": [0, 0, 1, 0, 0, 1],
        "phi": [-180, 180],
    }
    assert table(solve(tube([sparse])), "Harmonics").rows == [["Sanders", 2, 5]]


def test_no_load_gives_no_movement():
    assert not solve(tube([PATCH | {"value": 0}])).grid(5, 5).w.any()


def test_love_warns_where_it_is_far_from_sanders():
    case = cylshell.example("built-in-pipe")
    love, sanders = solve(case, theory="love"), solve(case)
    assert 1 - love.probes["a"]["w"] / sanders.probes["a"]["w"] == pytest.approx(0.39, abs=0.01)
    assert any("40% too stiff" in warning for warning in love.warnings)
    assert cylshell.assess(case)["analytical-strip"].theory_error == 0


def test_refusals_name_their_cause():
    with pytest.raises(cylshell.UnsupportedCaseError, match="tapered"):
        solve(cylshell.example("tapered-tank"))
    with pytest.raises(cylshell.UnsupportedCaseError, match="leave out `digits`"):
        solve(tube([LINE]), harmonics=16_000, digits=30)


def test_explain_gives_the_roots_and_constants():
    """At n = 0 the roots are beta R (1 +- i), Timoshenko's eq. 275."""
    solution = solve(cylshell.example("water-tank"))
    beta = (3 * (1 - 0.25**2) * (360 / 14) ** 2) ** 0.25
    assert table(solution, "Characteristic roots").rows == [[1, 0, f"{beta:.6g} ± {beta:.6g}i", "0, 0"]]
    assert table(solution, "Strips").rows == [[1, 0, 312, 14, 3e6, "free end"]]
    assert table(solution, "Constants").rows[0][9] == pytest.approx(solution.probes["top"]["w"])


def test_a_plain_solve_imports_neither_scipy_nor_mpmath():
    script = (
        "import sys, cylshell\n"
        "for name in ('water-tank', 'vessel-patch'):\n"
        "    cylshell.solve(cylshell.example(name), 'analytical-strip').to_dict()\n"
        "sys.exit('scipy' in sys.modules or 'mpmath' in sys.modules)"
    )
    assert subprocess.run([sys.executable, "-c", script], check=False).returncode == 0
