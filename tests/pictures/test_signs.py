"""The sign sketch's arrows against statics: a plate built in at x = 0 or s = 0, and pushed along +n."""

import numpy as np
import pytest

import cylshell
from cylshell_cli.plots import _signs

X, S, N = np.eye(3)


@pytest.fixture
def arrows(monkeypatch):
    """What one panel draws, in three dimensions: each arrow's points from tail to tip."""
    drawn = []
    monkeypatch.setattr(type(_signs._EYE), "flat", lambda _, points: np.array(points))
    monkeypatch.setattr(_signs, "_element", lambda axes: None)
    monkeypatch.setattr(_signs, "write", lambda *_: None)
    monkeypatch.setattr(_signs, "arrow", lambda _, tail, tip, *style: drawn.append(np.array([tail, tip])))
    monkeypatch.setattr(_signs, "_curved_arrow", lambda _, path, *style: drawn.append(path))
    return drawn


def plate(load, **supports):
    section = cylshell.Folded(points=[[0, 0], [1, 0]], thickness=0.01)
    case = cylshell.Case(material=cylshell.Material(E=1e9, nu=0), section=section, loads=[load], **supports)
    return cylshell.solve(case, "general-strip", tolerance=0.02).evaluate(0.5, segment=0, fraction=0.5)


@pytest.mark.parametrize(("face", "letter", "out"), [(0, "x", X), (1, "s", S)])
def test_bending_arrows_carry_the_load_beyond_the_cut(arrows, face, letter, out):
    fields = plate(
        cylshell.SurfaceLoad(value=1, direction="n"),
        span=cylshell.Span(length=1, start="clamped" if letter == "x" else "symmetry", end="free"),
        edges=cylshell.Edges(left="clamped" if letter == "s" else "free"),
    )
    _signs._bending(None)
    curved, shear = arrows[2 * face : 2 * face + 2]
    turn = np.cross(curved[:-1] - curved.mean(axis=0), np.diff(curved, axis=0)).sum(axis=0)
    # Half the plate lies beyond the cut: a force of 1/2 along n, on an arm of 1/4.
    assert fields[f"Q{letter}"] * np.sign(shear[1] - shear[0]) == pytest.approx(N / 2, abs=0.01)
    assert fields[f"M{letter}"] * turn / np.linalg.norm(turn) == pytest.approx(
        np.cross(out, N) / 8, abs=0.003
    )


def test_twisting_arrows_follow_the_shear_stress_on_each_face(arrows):
    fields = plate(
        cylshell.SurfaceLoad(value=1, direction="n"),
        span=cylshell.Span(length=3),
        edges=cylshell.Edges(left="pinned"),
    )
    assert fields.tau_inner == pytest.approx(6 * fields.Mxs / 0.01**2)
    assert abs(fields.Mxs) > 0.01
    _signs._twisting(None)
    _signs._membrane(None)
    inner_x, outer_x, inner_s, outer_s, _, shear_x, _, shear_s = (np.sign(tip - tail) for tail, tip in arrows)
    assert [arrow[0, 2] < 0 for arrow in arrows[:4]] == [True, False, True, False]
    assert np.array_equal([inner_x, -outer_x, shear_x, inner_s, -outer_s, shear_s], [S, S, S, X, X, X])
