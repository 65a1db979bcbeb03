import json
import subprocess
import sys

import jsonschema
import pytest

import cylshell
from cylshell_cli import main


@pytest.fixture
def command(tmp_path, monkeypatch, capsys):
    monkeypatch.chdir(tmp_path)
    for name, text in cylshell.examples().items():
        (tmp_path / f"{name}.toml").write_text(text)

    def run(line):
        status = main(line.split())
        return status, *capsys.readouterr()

    return run


def test_json_is_the_only_thing_printed(command):
    status, out, err = command("run scordelis-lo.toml --method vlasov --json")
    answer = json.loads(out)
    assert (status, err, answer["format"], answer["method"]) == (0, "", 1, "vlasov")
    assert list(answer["probes"]["edge"]) == list(cylshell.FIELDS)
    assert answer["probes"]["edge"]["uz"] == pytest.approx(-0.3086, rel=1e-3)  # Donnell's theory, computed.


def test_the_summary_has_extremes_probes_reactions_and_the_error(command):
    status, out, _ = command("run water-tank.toml")
    assert status == 0
    for part in (
        "analytical-strip, chosen by auto",
        "Numerical error",
        "Extremes",
        "Probes",
        "Equilibrium",
        "13961",
    ):
        assert part in out


@pytest.mark.parametrize(
    ("line", "expected"),
    [
        (
            "run vessel-lug.toml --load lift --show tresca_outer",
            ["Stresses round lug", "Flexibility", "tresca_outer"],
        ),
        ("run barrel-edge-beams.toml --method vlasov --explain --units mm,N", ["sigma_bottom [MPa]", "oots"]),
        ("run twin-cell-deck.toml --envelope", ["Envelope", "both lanes"]),
        ("run pinched-cylinder.toml", ["infinite", "Warning"]),
        ("run tank-wind.toml --save a.csv --save a.json", ["ring[0] at x = 11500", "Wrote a.json"]),
        (
            "compare scordelis-lo.toml --method vlasov --method general-strip --method analytical-strip",
            ["from general-strip", "cannot take", "Probe edge"],
        ),
        ("methods", ["hipped-plate", "digits"]),
        ("methods tapered-tank.toml", ["auto's choice", "a tapered wall"]),
        ("examples", ["scordelis-lo"]),
        ("--version", [f"cylshell {cylshell.__version__}"]),
    ],
)
def test_commands_show(command, line, expected):
    status, out, _ = command(line)
    assert status == 0
    assert [part for part in expected if part not in " ".join(out.split())] == []
    assert "nan" not in out.lower().split()


def test_compare_as_json_measures_from_the_most_accurate(command):
    answer = json.loads(
        command("compare scordelis-lo.toml --method finsterwalder --method general-strip --json")[1]
    )
    assert answer["reference"] == "general-strip"
    rough = answer["methods"]["finsterwalder"]
    assert rough["differences"]["displacement"] == pytest.approx(
        0.529855 / 0.332089 - 1, abs=0.03
    )  # The reference values.
    assert rough["warnings"]


@pytest.mark.parametrize(
    ("line", "status", "message"),
    [
        ("run missing.toml", 2, "missing.toml: cannot be read"),
        ("run . --json", 2, "cannot be read"),
        ("run water-tank.toml --method vlassov", 2, "did you mean 'vlasov'"),
        ("run water-tank.toml --tolerance nan", 2, "tolerance: must be a finite number"),
        ("run water-tank.toml --load snow", 2, "no load case"),
        ("run water-tank.toml --show Mz", 2, "no quantity"),
        ("run water-tank.toml --option digits=30", 2, "name it instead of auto"),
        ("run water-tank.toml --units kN,m", 2, "not a unit of length"),
        (
            "run pinched-cylinder.toml --units m,kN",
            2,
            "pinched-cylinder.toml: units: the case names no units",
        ),
        ("run water-tank.toml --save nowhere/a.csv", 2, "cannot be written"),
        ("run folded-roof.toml --method vlasov --json", 3, "vlasov cannot take this case"),
        ("new water-tank", 2, "already exists"),
        ("new water-tnak", 2, "did you mean 'water-tank'"),
    ],
)
def test_failures_have_a_status_and_one_message(command, line, status, message):
    found, out, err = command(line)
    assert (found, out) == (status, "")
    assert message in err


def test_new_writes_the_example_and_never_over_a_file(command, tmp_path):
    assert command("new water-tank mine.toml")[0] == 0
    assert command("new hot-skirt mine.toml")[0] == 2
    assert (tmp_path / "mine.toml").read_text() == cylshell.examples()["water-tank"]


def test_results_never_replace_their_case(command, tmp_path):
    command("new water-tank tank.json")
    assert command("run tank.json --save tank.json")[0] == 2
    assert cylshell.load_case(tmp_path / "tank.json") == cylshell.example("water-tank")


def test_users_text_cannot_drive_the_terminal(command, tmp_path):
    words = "[bold]x[/nope] :smile: \x1b[2J"
    tank = cylshell.example("water-tank").replace(
        title=words, probes=[cylshell.Probe(name=words, x=0, phi=0)]
    )
    cylshell.save_case(tank, tmp_path / "odd.toml")
    out = command("run odd.toml")[1]
    assert "[bold]x[/nope] :smile: \\x1b[2J" in out
    assert "\x1b" not in out


def test_the_schema_is_a_json_schema(command):
    validator = jsonschema.Draft202012Validator(json.loads(command("schema")[1]))
    validator.check_schema(validator.schema)
    assert not validator.is_valid({**cylshell.example("water-tank").to_dict(), "spam": 1})


def test_a_plain_run_imports_no_heavy_library(command):
    script = (
        "import sys, cylshell_cli; cylshell_cli.main(['run', 'water-tank.toml', '--json']);"
        "print(sorted({'scipy', 'mpmath', 'pint', 'matplotlib', 'rich'} & set(sys.modules)))"
    )
    assert subprocess.run(
        [sys.executable, "-c", script], capture_output=True, text=True, check=True
    ).stdout.endswith("[]\n")
