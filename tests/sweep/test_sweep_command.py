"""What the command prints, and the design chart."""

import shlex
import sys
from pathlib import Path

import numpy as np
import pytest

from cylshell import CaseError
from cylshell_cli import main
from cylshell_cli.plots import save_figure


def command(line):
    return main(["sweep", "tank.toml", "--workers=0", *shlex.split(line)])


def curves(figure, panel=0):
    return [line for line in figure.axes[panel].lines if line.get_gid()]


def test_it_prints_the_table_and_later_charts_it_without_solving(tank, capsys):
    line = '--vary "section.thickness=10 to 14 step 2" --collect probe.base.Mx'
    assert command(line) == 0
    printed = capsys.readouterr().out
    assert "13961" in printed  # The reference value for this tank.
    assert "Solved 3 of 3 rows" in printed
    written = Path("tank-sweep.csv").stat().st_mtime_ns
    assert command(f"{line} --chart tank.svg --quiet") == 0
    assert capsys.readouterr() == ("", "")
    assert Path("tank-sweep.csv").stat().st_mtime_ns == written
    assert "<svg" in Path("tank.svg").read_text()


def test_a_terminal_gets_a_progress_bar(tank, capsys, monkeypatch):
    monkeypatch.setattr(sys.stderr, "isatty", lambda: True)
    for name, value in (("TERM", "xterm"), ("TTY_COMPATIBLE", "1"), ("TTY_INTERACTIVE", "1")):
        monkeypatch.setenv(name, value)
    assert command("--vary material.nu=0.1,0.2") == 0
    assert "2/2" in capsys.readouterr().err


@pytest.mark.parametrize(
    ("line", "message"),
    [
        ("", "nothing is varied"),
        ("--with material.nu=0.1", "must follow the --vary"),
        ("--rows missing.csv", "missing.csv: cannot be read"),
        ("--vary material.nu=0.1 --vary material.nu=0.2", "varied twice"),
        ("--vary material.nu=0.1 --chart tank.bmp", "must end in .png"),
        ("--vary material.nu=0.1 --chart tank.png --y probe.base.mx", "did you mean 'probe.base.Mx'"),
        ("--vary material.nu=0.1 --log x", "needs --chart"),
        ("--vary material.nu=0.1 -o tank.toml", "is not a file as cylshell sweep writes them"),
        ("--vary material.nu=0.1 -o .", "not an ordinary file"),
    ],
)
def test_bad_input_stops_it_before_any_row(tank, capsys, line, message):
    assert command(line) == 2
    assert message in capsys.readouterr().err
    assert [path.name for path in Path().iterdir()] == ["tank.toml"]


def test_a_chart_has_a_sorted_curve_for_each_other_value_and_a_gap_for_a_failure(swept):
    table = swept(
        {"material.nu": [0, 0.3], "section.thickness": [14, -1, 10]}, ["probe.base.Mx", "probe.hoop.Mx"]
    )
    figure = table.chart(log="y")
    moments = table["probe.hoop.Mx"].reshape(2, 3)[:, [1, 2, 0]]
    for line, expected in zip(curves(figure, 1), -moments, strict=True):
        np.testing.assert_array_equal(line.get_data(), [[-1, 10, 14], expected])
    assert figure.axes[1].get_ylabel() == "\N{MINUS SIGN}probe.hoop.Mx (lbf·in/in)"
    assert [text.get_text() for text in figure.legends[0].get_texts()] == [
        "material.nu = 0",
        "material.nu = 0.3",
    ]
    assert any("2 rows that failed" in text.get_text() for text in figure.texts)
    with pytest.raises(CaseError, match="not always above zero"):
        table.chart(log="x")


def test_unrelated_rows_are_not_joined_and_words_are_not_mathematics(swept, tank):
    Path("rows.csv").write_text(
        "section.thickness,material.nu,label.$\\bad{$\n10,0.1,$\\a$\n14,0.3,b\n12,0,c\n"
    )
    table = swept("rows.csv", case=tank.replace(title="$\\bad{$"))
    assert [line.get_linestyle() for line in curves(table.chart(x="section.thickness"))] == ["None"]
    save_figure(figure := table.chart(), "chart.png", dpi=20)
    assert [label.get_text() for label in figure.axes[0].get_xticklabels()] == ["$\\a$", "b", "c"]
