import re
import runpy
from pathlib import Path

import pytest

import cylshell
import cylshell.plugin
from cylshell import _hooks, _limits
from cylshell_cli._main import COMMANDS

ROOT = Path(__file__).parent.parent
DOCS = ROOT / "docs"
PAGES = [ROOT / "README.md", *sorted(DOCS.rglob("*.md"))]


def read(name):
    return (DOCS / name).read_text(encoding="utf-8")


def blocks(text, language):
    return re.findall(rf"```{language}\n(.*?)```", text, re.DOTALL)


def test_the_key_reference_is_current():
    assert runpy.run_path(str(DOCS / "make_case_keys.py"))["page"]() == read("case-keys.md")


def test_the_python_page_solves_the_case_files_roof():
    names = {}
    exec("\n".join(blocks(read("results.md"), "python")), names)
    from_file = cylshell.solve(cylshell.parse_case(blocks(read("case-files.md"), "toml")[0]))
    assert names["solution"].under("dead").probes == from_file.under("dead").probes
    # The weight of the arc, 80 degrees of 8 m radius, and of two beams, shared between two ends.
    weight = 25 * 24 * (0.08 * 11.170107 + 2 * 0.26)
    assert from_file.under("dead").reactions["start"].force[2] == pytest.approx(weight / 2, rel=1e-3)


def test_the_readmes_python_prints_what_it_says(capsys):
    (code,) = blocks((ROOT / "README.md").read_text(encoding="utf-8"), "python")
    exec(code, {})
    assert capsys.readouterr().out.splitlines() == re.findall(r"print\(.*  # (.*)", code)


def test_every_public_name_hook_command_and_method_is_documented():
    manual = " ".join(page.read_text(encoding="utf-8") for page in PAGES)
    assert [name for name in cylshell.__all__ if name not in manual and name != "__version__"] == []
    hooks = [name for name in vars(_hooks) if name.startswith("cylshell_")]
    names = set(cylshell.plugin.__all__) - {"API_VERSION", "Floats", "Complexes"}
    assert [name for name in (*hooks, *names) if name not in read("plugins.md")] == []
    assert [name for name in COMMANDS if f"`{name}" not in read("command.md")] == []
    for name, method in cylshell.methods().items():
        if type(method).__module__.startswith("cylshell_methods"):
            page = read(f"methods/{name}.md")
            assert [option.name for option in method.options if f"`{option.name}" not in page] == []


def test_the_stated_limits_are_the_real_ones():
    stated = read("case-files.md").split("## Limits")[1]
    for limit in (_limits.MAX_STRIPS, _limits.MAX_SEGMENTS, _limits.MAX_LOADS, _limits.MAX_HARMONICS):
        assert f"| {limit:,} |" in stated


@pytest.mark.parametrize("page", PAGES, ids=lambda page: page.name)
def test_links_lead_somewhere(page):
    prose = re.sub(r"```.*?```", "", page.read_text(encoding="utf-8"), flags=re.DOTALL)
    targets = re.findall(r"\]\((?!https?:)([^)#]+)", prose)
    assert [target for target in targets if not (page.parent / target).exists()] == []
