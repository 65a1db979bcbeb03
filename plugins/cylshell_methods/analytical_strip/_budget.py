"""What a solve costs, so that it stays within a few seconds and well under 500 MB."""

from cylshell.plugin import Problem

_BYTES = 220e6
_SECONDS = 8.0
_SECONDS_IN_MPMATH = 240.0


def seconds_each(problem: Problem, columns: int, digits: int | None) -> float:
    """Roughly, to solve one harmonic and sample it."""
    strips = len(problem.stations) - 1
    if digits:
        return strips * (0.05 + 0.015 * columns)
    return strips * (2e-5 + 3e-6 * columns) + len(problem.bands) * 1e-5


def most_solved(problem: Problem, columns: int, digits: int | None) -> int:
    """How many harmonics fit in the memory and the time."""
    stored = len(problem.stations) * 180 * columns + len(problem.bands) * 6000
    seconds = _SECONDS_IN_MPMATH if digits else _SECONDS
    return int(min(_BYTES / stored, seconds / seconds_each(problem, columns, digits)))
