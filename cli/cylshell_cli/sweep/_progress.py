"""Shows how far a sweep has come, on standard error."""

import sys
import time
from collections.abc import Callable, Iterator
from contextlib import contextmanager

Progress = Callable[[int, int], object]

_LINE_SECONDS = 10.0


@contextmanager
def reporter(progress: bool | Progress, done: int, total: int) -> Iterator[Progress]:
    if callable(progress):
        yield progress
    elif not progress:
        yield lambda done, total: None
    elif sys.stderr.isatty():
        from rich import progress as bars
        from rich.console import Console

        parts = bars.BarColumn(), bars.MofNCompleteColumn(), "rows,", bars.TimeRemainingColumn(), "left"
        with bars.Progress(*parts, console=Console(stderr=True), refresh_per_second=4, transient=True) as bar:
            task = bar.add_task("", total=total, completed=done)
            yield lambda done, total: bar.update(task, completed=done)
    else:
        yield _Lines()


class _Lines:
    """For a log or a notebook, where a bar cannot be redrawn."""

    def __init__(self) -> None:
        self._shown = time.monotonic()

    def __call__(self, done: int, total: int) -> None:
        if time.monotonic() - self._shown > _LINE_SECONDS:
            self._shown = time.monotonic()
            print(f"[{'#' * (20 * done // total):-<20}] {done}/{total} rows", file=sys.stderr, flush=True)
