"""Solves rows in worker processes, and survives their deaths.

They are fresh interpreters that never import the caller's script, unlike those of `multiprocessing`, so a
sweep runs from a notebook or from a script with no `__main__` guard.
"""

import os
import pickle
import signal
import subprocess
import sys
import threading
from collections import deque
from collections.abc import Callable, Generator, Iterator
from contextlib import suppress
from queue import Empty, Queue
from typing import Any

from cylshell import CylshellError
from cylshell_cli.sweep._job import Job, Outcome, Row

_THREADS = ("OMP_NUM_THREADS", "OPENBLAS_NUM_THREADS", "MKL_NUM_THREADS", "VECLIB_MAXIMUM_THREADS")
_ROWS_IN_HAND = 2  # With one waiting, a worker never idles while its answer travels.
_DIED = (EOFError, OSError, pickle.UnpicklingError)


class Worker:
    """One process at a time, replaced when it dies. It ends by itself after `idle_seconds`, if not 0."""

    def __init__(self, idle_seconds: float = 0) -> None:
        self._idle_seconds, self._closed, self._starting = idle_seconds, False, threading.Lock()
        self._process: Any = None
        self._job: Job | None = None
        self._methods: list[str] = []

    def solve(self, job: Job, next_row: Callable[[], Row | None]) -> Iterator[Outcome]:
        in_hand: deque[Row] = deque()
        sent, suspect = 0, None
        while not self._closed:
            while len(in_hand) < _ROWS_IN_HAND and (row := next_row()):
                in_hand.append(row)
            if not in_hand:
                return
            if not sent and (self._process is None or self._process.poll() is not None):
                self._start()
            try:
                self._send(job, list(in_hand)[sent:])
                outcome = pickle.load(self._process.stdout)
                sent = len(in_hand) - 1
            except _DIED:
                cause, sent = self._bury(), 0
                # Something else may have killed it, so a row is blamed only if it dies on it again.
                if suspect != in_hand[0][0]:
                    suspect = in_hand[0][0]
                    continue
                outcome = Outcome(suspect, failure=f"its worker process died twice on this row ({cause})")
            in_hand.popleft()
            yield outcome

    def stop(self) -> None:
        """Makes `solve` end soon. It may be called from any thread."""
        with self._starting:
            self._closed = True
            if (process := self._process) and process.poll() is None:
                with suppress(ProcessLookupError, PermissionError):
                    process.kill() if sys.platform == "win32" else os.killpg(process.pid, signal.SIGKILL)

    def close(self) -> None:
        self.stop()
        self._bury()

    def _start(self) -> None:
        self._bury()
        # It finds modules and plugins where this process does.
        search = os.pathsep.join(os.path.abspath(folder) for folder in sys.path)
        with self._starting:
            if self._closed:
                raise CylshellError("the sweep was stopped")
            self._process = subprocess.Popen(
                [sys.executable, "-P", "-m", "cylshell_cli.sweep._worker", str(self._idle_seconds)],
                stdin=subprocess.PIPE,
                stdout=subprocess.PIPE,
                env={**os.environ, **dict.fromkeys(_THREADS, "1"), "PYTHONPATH": search},
                start_new_session=True,  # Ctrl-C is for the sweep, which then ends its workers.
            )
        try:
            self._methods = pickle.load(self._process.stdout)
        except _DIED:
            raise CylshellError(f"a worker process could not start ({self._bury()})") from None

    def _send(self, job: Job, rows: list[Row]) -> None:
        orders: list[Job | Row] = [*rows]
        if job is not self._job:
            method = job.data.get("analysis", {}).get("method", "auto")
            if method not in ("auto", *self._methods):
                raise CylshellError(
                    f"the method {method!r} is not installed where the workers run; "
                    "one added with register_plugin needs workers=0"
                )
            self._job, orders = job, [job, *rows]
        # If it has died, the answers that it gave first are still to be read.
        with suppress(OSError):
            self._process.stdin.write(b"".join(map(pickle.dumps, orders)))
            self._process.stdin.flush()

    def _bury(self) -> str:
        """Waits for the process to end, and says how it did."""
        process, self._process, self._job = self._process, None, None
        if process is None:
            return ""
        for pipe in (process.stdin, process.stdout):
            with suppress(OSError):
                pipe.close()
        code = process.wait()
        if code >= 0:
            return f"exit status {code}"
        memory = ", perhaps for want of memory" if code == -signal.SIGKILL else ""
        return f"signal {-code}, {signal.strsignal(-code)}{memory}"


def usable_cores() -> int:
    return len(os.sched_getaffinity(0)) if hasattr(os, "sched_getaffinity") else os.cpu_count() or 1


def solve_locally(job: Job, rows: Iterator[Row], count: int) -> Generator[Outcome, None, None]:
    """Outcomes as they finish, from `count` workers with a thread to attend each."""
    finished: Queue[Outcome | BaseException | None] = Queue(4 * count)
    turn = threading.Lock()

    def next_row() -> Row | None:
        with turn:
            return next(rows, None)

    def attend(worker: Worker) -> None:
        try:
            for outcome in worker.solve(job, next_row):
                finished.put(outcome)
            finished.put(None)
        except BaseException as error:
            finished.put(error)
        finally:
            worker.close()

    workers = [Worker() for _ in range(count)]
    threads = [threading.Thread(target=attend, args=(worker,), daemon=True) for worker in workers]
    try:
        for thread in threads:
            thread.start()
        while count:
            with suppress(Empty):  # Waking now and then lets Ctrl-C through on every system.
                if isinstance(item := finished.get(timeout=0.5), BaseException):
                    raise item
                count -= item is None
                yield from [item] if item else []
    finally:
        for worker in workers:
            worker.stop()
        while any(thread.is_alive() for thread in threads):
            with suppress(Empty):
                finished.get(timeout=0.01)
