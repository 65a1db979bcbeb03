"""Real worker processes, interrupted and killed. Files, not timing, order events."""

import os
import signal
import subprocess
import sys
import time
from collections import Counter
from pathlib import Path

import psutil
import pytest

from cylshell_cli.sweep import read_sweep

ENVIRONMENT = {
    **os.environ,
    "PYTHONPATH": str(Path(__file__).with_name("trial")),
    "OPENBLAS_NUM_THREADS": "4",
}


@pytest.fixture
def start(tank):
    started = []

    def run(acts, workers):
        arguments = [
            sys.executable,
            "-m",
            "cylshell_cli",
            "sweep",
            "tank.toml",
            "--method=trial",
            "-o",
            "out.csv",
        ]
        arguments += [
            f"--vary=material.E=1 to {len(acts)} step 1",
            f"--with=analysis.trial.act={','.join(acts)}",
        ]
        process = subprocess.Popen(
            [*arguments, "--collect=probe.hoop.Mx", f"--workers={workers}"],
            env=ENVIRONMENT,
            stdout=subprocess.PIPE,
            stderr=subprocess.PIPE,
            text=True,
            preexec_fn=lambda: signal.signal(signal.SIGINT, signal.SIG_DFL),  # A background job ignores it.
        )
        started.append(process)
        return process

    yield run
    for process in started:
        with process:
            process.kill()


def solves():
    log = Path("solves.log")
    return [tuple(map(int, line.split())) for line in log.read_text().splitlines()] if log.exists() else []


def wait_until(condition):
    deadline = time.monotonic() + 120
    while not condition():
        assert time.monotonic() < deadline
        time.sleep(0.02)


def has_ended(pid):
    try:
        return psutil.Process(pid).status() == psutil.STATUS_ZOMBIE
    except psutil.NoSuchProcess:
        return True


@pytest.mark.parametrize("how", [signal.SIGINT, signal.SIGKILL])
def test_a_stopped_sweep_ends_its_workers_and_resumes_without_repeating_or_losing_a_row(start, how):
    acts = ["solve"] * 5 + ["wait"] + ["solve"] * 14
    first = start(acts, 2)
    # The waiting worker holds up its own row and at most one more.
    wait_until(lambda: 6 in {solve[0] for solve in solves()} and len(read_sweep("out.csv")) >= 18)
    first.send_signal(how)
    _, message = first.communicate(timeout=120)
    assert first.returncode == (130 if how == signal.SIGINT else -how)
    assert ("The same command resumes" in message) == (how == signal.SIGINT)
    wait_until(lambda: all(has_ended(pid) for _, pid, _ in solves()))
    kept, before = set(read_sweep("out.csv")["material.E"]), len(solves())

    Path("gate").touch()
    second = start(acts, 1)
    printed, _ = second.communicate(timeout=120)
    assert second.returncode == 0
    assert "noise" not in printed
    assert [solve[0] for solve in solves()[before:]] == sorted(set(range(1, 21)) - kept)
    assert read_sweep("out.csv")["probe.hoop.Mx"].tolist() == list(range(1, 21))
    assert [line.split(",")[0] for line in Path("out.csv").read_text().splitlines()[2:]] == [
        *map(str, range(20))
    ]


def test_a_row_that_kills_its_worker_is_blamed_and_its_neighbours_are_not(start):
    process = start(["kill-once", "solve", "kill", "solve", "raise", "exit", "solve"], 1)
    _, message = process.communicate(timeout=120)
    assert process.returncode == 1
    assert "3 of 7 rows failed" in message
    failures = read_sweep("out.csv")["failure"].tolist()
    assert [bool(failure) for failure in failures] == [False, False, True, False, True, True, False]
    assert "died twice on this row (signal 9" in failures[2]
    assert "ZeroDivisionError" in failures[4]
    assert "exit status 7" in failures[5]
    assert Counter(solve[0] for solve in solves()) == {1: 2, 2: 1, 3: 2, 4: 1, 5: 1, 6: 2, 7: 1}
    assert {threads for _, _, threads in solves()} == {1}


def test_a_script_needs_no_main_guard_and_hears_why_its_own_plugin_is_missing(tank):
    Path("script.py").write_text(f"""
import runpy, types
import cylshell
from cylshell_cli.sweep import sweep

tank = cylshell.example("water-tank")
print(len(sweep(tank, {{"material.nu": [0.1, 0.2]}}, output="one.csv", workers=1)))
plugin = types.ModuleType("trial")
vars(plugin).update(runpy.run_path("{ENVIRONMENT["PYTHONPATH"]}/cylshell_trial.py"))
cylshell.register_plugin(plugin)
sweep(tank, {{"material.nu": [0.1]}}, output="two.csv", method="trial")
""")
    run = subprocess.run([sys.executable, "script.py"], capture_output=True, text=True, timeout=120)
    assert run.stdout == "2\n"
    assert "one added with register_plugin needs workers=0" in run.stderr
    assert not Path("two.csv").exists()
