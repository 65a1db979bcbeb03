"""A worker process. It is sent jobs and rows, and answers each row in turn."""

import os
import pickle
import sys
import threading
from contextlib import suppress
from queue import Empty, SimpleQueue
from typing import Any, BinaryIO

import cylshell
from cylshell_cli.sweep._job import Job


def main(idle_seconds: float | None) -> None:
    # The pipes move aside, so that a plugin which prints or reads cannot spoil them.
    orders, answers = open(os.dup(0), "rb"), open(os.dup(1), "wb")  # noqa: SIM115
    os.dup2(os.open(os.devnull, os.O_RDONLY), 0)
    os.dup2(2, 1)
    waiting: SimpleQueue[Any] = SimpleQueue()
    threading.Thread(target=_listen, args=(orders, waiting), daemon=True).start()
    with suppress(Empty, BrokenPipeError):
        _answer(answers, list(cylshell.methods()))
        while True:
            order = waiting.get(timeout=idle_seconds)
            if isinstance(order, Job):
                job = order
            else:
                _answer(answers, job.solve(order))
    os._exit(0)


def _answer(answers: BinaryIO, message: object) -> None:
    answers.write(pickle.dumps(message))
    answers.flush()


def _listen(orders: BinaryIO, waiting: "SimpleQueue[Any]") -> None:
    """Ends this process, even part way through a row, when the sweep has gone."""
    try:
        while True:
            waiting.put(pickle.load(orders))
    finally:
        os._exit(0)


if __name__ == "__main__":
    main(float(sys.argv[1]) or None)
