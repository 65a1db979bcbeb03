"""Times one program in a process of its own, which can be stopped when a run outlasts the cap."""

import multiprocessing
import os
import resource
import signal
import time
from collections.abc import Mapping
from contextlib import suppress
from importlib import import_module
from multiprocessing.connection import Connection
from typing import Any

from benchmarks.peers.structure import CannotModelError, Probes

# The cap is on processor time. This much more on the clock means that a program, or ccx, has hung.
_HUNG_SECONDS = 60


class StoppedError(Exception):
    """Why a program gives no more results on a case."""


class Worker:
    def __init__(self, program: str, case: dict[str, Any], settings: Mapping[str, Any], cap: float) -> None:
        context = multiprocessing.get_context("spawn")
        self._pipe, theirs = context.Pipe()
        self._process = context.Process(target=_serve, args=(theirs, program, case, settings))
        self._process.start()
        theirs.close()
        self._cap = cap

    def measure(self, rung: float, budget: float) -> tuple[float, Probes]:
        """The least processor time of as many repeats as begin within `budget` seconds, and the probes."""
        try:
            self._pipe.send((rung, budget, self._cap))
            if not self._pipe.poll(_HUNG_SECONDS + budget + 2 * self._cap):
                raise StoppedError("reached the time cap")
            answer = self._pipe.recv()
        except (EOFError, OSError):
            self._process.join()
            capped = self._process.exitcode == -signal.SIGPROF
            raise StoppedError("reached the time cap" if capped else "crashed") from None
        if isinstance(answer, str):
            raise StoppedError(answer)
        return answer[0], answer[1]

    def close(self) -> None:
        assert self._process.pid is not None
        with suppress(ProcessLookupError):
            os.killpg(self._process.pid, signal.SIGKILL)
        self._process.kill()
        self._process.join()


def _serve(pipe: Connection, program: str, case: dict[str, Any], settings: Mapping[str, Any]) -> None:
    os.setsid()  # So that stopping this process stops ccx too.
    os.dup2(2, 1)  # Standard output is for the table.
    rung, budget, cap = pipe.recv()
    try:
        solve = import_module(f"benchmarks.peers.with_{program}").solve
    except Exception as error:  # OpenSeesPy raises RuntimeError where its library does not load.
        pipe.send(f"is not installed ({error})")
        return
    try:
        solve(case, rung, **settings)
        while True:
            times: list[float] = []
            while not times or sum(times) < budget:
                signal.setitimer(signal.ITIMER_PROF, 1.5 * cap)
                start = _processor_time()
                probes = solve(case, rung, **settings)
                times.append(_processor_time() - start)
            pipe.send((min(times), probes))
            rung, budget, cap = pipe.recv()
    except CannotModelError as error:
        pipe.send(f"cannot model it: {error}")
    except (EOFError, BrokenPipeError):
        pass
    except Exception as error:
        pipe.send(f"failed: {type(error).__name__}: {error}")


def _processor_time() -> float:
    children = resource.getrusage(resource.RUSAGE_CHILDREN)
    # Not process_time: while the cap's timer is set, Linux advances that only in whole ticks.
    return time.thread_time() + children.ru_utime + children.ru_stime
