"""The two classic sweeps in examples/sweeps, against their sources."""

import runpy
import sys
from pathlib import Path

import pytest

from cylshell_cli.sweep import read_sweep

EXAMPLES = Path(__file__).parents[2] / "examples" / "sweeps"


def test_tank_coefficients_agree_with_the_pca_tables(tmp_path, monkeypatch, capsys):
    monkeypatch.setattr(sys, "argv", ["", str(tmp_path)])
    runpy.run_path(str(EXAMPLES / "tank_coefficients.py"), run_name="__main__")
    table = read_sweep(tmp_path / "tank-coefficients.csv")
    assert (len(table), table.failed) == (28, 0)
    row = next(row for row in table if (row["span.start"], row["label.H²/Dt"]) == ("clamped", 3))
    # PCA, for H²/Dt = 3 and a fixed base, to one in the last printed place.
    assert row["probe.base.Mx"] == pytest.approx(0.0333, abs=1e-4)
    assert -row["probe.base.Qx"] == pytest.approx(0.262, abs=1e-3)
    assert "  3.0   0.262\n" in capsys.readouterr().out
    assert (tmp_path / "tank-coefficients.png").exists()


def test_bijlaards_curves_agree_with_published_points(tmp_path):
    table = runpy.run_path(str(EXAMPLES / "bijlaard_curves.py"))["solve"](tmp_path, [0.125])
    found = {row["label.R/t"]: [abs(row[name]) for name in table.collected] for row in table}
    # Ms/P, Mx/P, NsR/P and NxR/P at L/R = 8: Table 3 of DOI 10.9790/1684-1404032438, whose R/t of 200 is 300.
    finite_elements = {
        50: [0.0964, 0.0588, 6.300, 8.020],
        100: [0.0711, 0.0368, 9.460, 14.160],
        300: [0.0399, 0.0155, 13.540, 32.160],
    }
    for slenderness, published in finite_elements.items():
        assert found[slenderness] == pytest.approx(published, rel=0.006)  # Three digits, from a mesh.
    # Bijlaard's own, from that table. His simplified equations are a few percent out.
    assert found[50] == pytest.approx([0.0967, 0.0614, 6.482, 8.064], rel=0.05)
