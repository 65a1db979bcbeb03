import pytest

import cylshell
from cylshell_cli.sweep import sweep


@pytest.fixture
def tank(tmp_path, monkeypatch):
    """The water tank, also saved as tank.toml in an empty working folder."""
    monkeypatch.chdir(tmp_path)
    case = cylshell.example("water-tank")
    cylshell.save_case(case, "tank.toml")
    return case


@pytest.fixture
def swept(tank):
    """Sweeps in this process, into out.csv."""

    def run(vary, collect="probe.base.Mx", case=tank, **settings):
        return sweep(case, vary, collect, **{"output": "out.csv", "workers": 0, **settings})

    return run
