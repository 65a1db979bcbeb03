"""A method that misbehaves on request. The test servers find it as they would any installed plugin."""

import os
import subprocess
import sys
import tempfile
import time
from pathlib import Path

import numpy as np

from cylshell.plugin import METHOD_FIELDS, Assessment, Feature, Method, Option, Response, hookimpl

CYLSHELL_API = 1


class Nothing(Response):
    error_estimate = 0.0

    def evaluate(self, x, places):
        return np.zeros((len(METHOD_FIELDS), 1, len(x), len(places.s)))


class Rogue(Method):
    name = "rogue"
    summary = "Misbehaves on request"
    theory = "<b>none</b>"
    takes = frozenset(Feature)
    automatic = False
    options = (
        Option("act", str, None, "What to do", choices=("wait", "spawn", "crash", "fail", "print", "hog")),
        Option("gate", str, "gate", "With wait or spawn, the gate to wait at"),
        Option("Program", str, None, "A program to run", local=True),
    )

    def assess(self, problem, options):
        return Assessment(refusal=None if options["act"] else "it was given nothing to do")

    def solve(self, problem, options):
        act, ids = options["act"], [os.getpid()]
        if act == "crash":
            os._exit(70)
        if act == "fail":
            raise ZeroDivisionError("as asked")
        if act == "print":
            print("200 3\nabc", flush=True)
        if act == "hog":
            np.empty(3_000_000_000, dtype=np.uint8)
        if act == "spawn":
            tempfile.mkdtemp()
            ids.append(subprocess.Popen([sys.executable, "-c", "import time; time.sleep(300)"]).pid)
        if act in ("wait", "spawn"):
            _wait_at(Path(os.environ["ROGUE_GATES"], options["gate"]), ids)
        return Nothing()


def _wait_at(gate, ids):
    gate.with_suffix(".part").write_text(" ".join(map(str, ids)))
    gate.with_suffix(".part").replace(gate.with_suffix(".reached"))
    for _ in range(15_000):
        if gate.with_suffix(".open").exists():
            return
        time.sleep(0.02)


@hookimpl
def cylshell_methods():
    return [Rogue()]
