"""A method that logs each solve and misbehaves on cue. Every field is Young's modulus."""

import os
import signal
import time
from pathlib import Path

import numpy as np

from cylshell.plugin import METHOD_FIELDS, Assessment, Feature, Method, Option, Response, hookimpl

CYLSHELL_API = 1


class Trial(Method):
    name, summary, theory, automatic = "trial", "For tests", "None", False
    takes = frozenset(Feature)
    options = (Option("act", str, "solve", "solve, wait, raise, exit, kill or kill-once"),)

    def assess(self, problem, options):
        return Assessment()

    def solve(self, problem, options):
        act, modulus, gate = options["act"], problem.bands[0].E, Path("gate")
        print("noise on standard output")
        with open("solves.log", "a") as log:
            log.write(f"{modulus:g} {os.getpid()} {os.environ['OPENBLAS_NUM_THREADS']}\n")
        while act == "wait" and not gate.exists():
            time.sleep(0.01)
        if act == "raise":
            raise ZeroDivisionError("=on\ncue")
        if act == "exit":
            os._exit(7)
        if act == "kill" or (act == "kill-once" and not gate.exists()):
            gate.touch()
            os.kill(os.getpid(), signal.SIGKILL)
        return Constant(modulus)


class Constant(Response):
    error_estimate = 0.0

    def __init__(self, value):
        self.value = value

    def evaluate(self, x, places):
        return np.full((len(METHOD_FIELDS), 1, len(x), len(places.s)), self.value)


@hookimpl
def cylshell_methods():
    return [Trial()]
