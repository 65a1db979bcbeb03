import json
import os
import subprocess
import sys

import numpy as np
import pytest

import cylshell
from cylshell._host import Host, host
from cylshell.plugin import Assessment, Feature, Method, Response, hookimpl
from tests.core.shells import TUBE, case


class Constant(Response):
    error_estimate = 0.01

    def __init__(self, value):
        self.value = value

    def evaluate(self, x, places):
        return np.full((11, 1, len(x), len(places.s)), self.value)


def plugin(name, solve=lambda: Constant(1.0), version=1, theory_error=0.5):
    class Offered(Method):
        summary = theory = "a test"
        takes = frozenset({Feature.CYLINDER, Feature.PINNED_END})

        def assess(self, problem, options):
            return Assessment(theory_error=theory_error, seconds=0, cautions=["It is rough."])

        def solve(self, problem, options):
            return solve()

    class Plugin:
        CYLSHELL_API = version

        @hookimpl
        def cylshell_methods(self):
            Offered.name = name
            return [Offered()]

    return Plugin()


@pytest.fixture(autouse=True)
def fresh_host():
    host.cache_clear()
    yield
    host.cache_clear()


def test_a_registered_method_solves_and_its_warnings_are_kept():
    cylshell.register_plugin(plugin("mine"))
    solution = cylshell.solve(case(), "mine")
    assert solution.evaluate(1, 0).Ns == 1
    assert not solution.converged
    assert "It is rough." in solution.warnings
    assert "tolerance of 0.001 was not reached" in solution.warnings[0]


def test_a_feature_that_a_method_does_not_list_is_refused():
    cylshell.register_plugin(plugin("mine"))
    with pytest.raises(cylshell.UnsupportedCaseError, match="does not take rings or temperature loads"):
        cylshell.solve(case(TUBE, {"type": "temperature", "rise": 1}, ring=[{"x": 1, "area": 1}]), "mine")


@pytest.mark.parametrize(
    ("solve", "cause"), [(lambda: 1 / 0, "ZeroDivisionError"), (lambda: Constant(np.nan), "not finite")]
)
def test_a_failing_method_is_named_and_does_not_stop_a_comparison(solve, cause):
    cylshell.register_plugin(plugin("mine", solve))
    with pytest.raises(cylshell.MethodError, match=f"mine failed: .*{cause}"):
        cylshell.solve(case(), "mine").evaluate(1, 0)
    comparison = cylshell.compare(case(), ["mine", "analytical-strip"])
    assert comparison.reference == "analytical-strip"
    assert cause in comparison.methods["mine"].failure


def test_auto_moves_on_to_an_equally_accurate_method():
    cylshell.register_plugin(plugin("mine", lambda: 1 / 0, theory_error=0))
    solution = cylshell.solve(case())
    assert solution.method == "analytical-strip"
    assert any("mine failed" in warning for warning in solution.warnings)


def test_each_faulty_plugin_costs_only_its_own_methods():
    class Misspelt:
        CYLSHELL_API = 1

        @hookimpl
        def cylshell_method(self):
            return []

    found = Host()
    for each in (
        plugin("old", version=0),
        Misspelt(),
        plugin("good"),
        plugin("good"),
        plugin("auto"),
        plugin("last"),
    ):
        found.add("test", each)
    assert list(found.methods) == ["good", "last"]
    causes = ["CYLSHELL_API is 0", "unknown hook", "is taken", "cannot be a method's name"]
    assert all(cause in failure for cause, failure in zip(causes, found.failures, strict=True))


def test_an_installed_plugin_that_cannot_be_imported_costs_a_warning(tmp_path):
    info = tmp_path / "broken-1.dist-info"
    info.mkdir()
    (info / "METADATA").write_text("Name: broken\nVersion: 1\n")
    (info / "entry_points.txt").write_text("[cylshell]\naaa = broken_plugin\n")
    (tmp_path / "broken_plugin.py").write_text("print('noise')\nraise SystemExit('no licence')")
    cylshell.save_case(case(), tmp_path / "tube.toml")
    command = [sys.executable, "-m", "cylshell_cli", "run", str(tmp_path / "tube.toml"), "--json"]
    run = subprocess.run(
        command, env={**os.environ, "PYTHONPATH": str(tmp_path)}, capture_output=True, text=True, check=True
    )
    assert "Plugin 'aaa' was not loaded: SystemExit: no licence" in json.loads(run.stdout)["warnings"]
