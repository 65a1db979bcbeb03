"""Refines one program on one case until it is accurate enough, stalls or runs out of time."""

import math
from collections.abc import Mapping, Sequence
from contextlib import closing
from dataclasses import dataclass, field, replace
from typing import Any

from benchmarks.peers.plan import ACCURACY, OURS, PROGRAMS
from benchmarks.peers.worker import StoppedError, Worker

Values = Mapping[str, Mapping[str, float | None]]

_KINDS = (("v", "w", "uy", "uz"), ("Nx", "Ns", "Nxs"), ("Mx", "Ms", "Mxs"))
_QUICK_SECONDS, _CAREFUL_SECONDS = 0.1, 1.5
_STALL_RUNS = 5


@dataclass(frozen=True)
class Run:
    """Errors are the largest at the probes, over the largest value there of the same kind."""

    rung: float
    seconds: float
    displacements: float
    all_fields: float


@dataclass
class Ladder:
    runs: list[Run] = field(default_factory=list)
    stopped: str = ""

    def first_accurate(self, measure: str) -> Run | None:
        return next((run for run in self.runs if getattr(run, measure) <= ACCURACY), None)

    def best(self, measure: str) -> Run:
        """The coarsest run that is accurate enough or, failing that, about as good as any."""
        least = min(getattr(run, measure) for run in self.runs)
        good = ACCURACY if least <= ACCURACY else 1.1 * least
        return next(run for run in self.runs if getattr(run, measure) <= good)


def errors(found: Values, reference: Values) -> tuple[float, float]:
    """On displacements alone, and on forces and moments too."""
    worst = []
    for kind in _KINDS:
        pairs = [(found[probe][name], fields[name]) for probe, fields in reference.items() for name in kind]
        known = [(math.nan if got is None else got, want) for got, want in pairs if want is not None]
        misses = [abs(got - want) for got, want in known]
        if not all(map(math.isfinite, misses)):
            raise StoppedError("failed: it gave a value that is not a number")
        worst.append(max(misses) / max(abs(want) for _, want in known))
    return worst[0], max(worst)


def climb(
    program: str, name: str, case: dict[str, Any], reference: Values, cap: float, start: int = 0
) -> Ladder:
    plan, ladder = PROGRAMS[program], Ladder()
    with closing(Worker(program, case, plan.settings.get(name, {}), cap)) as worker:
        try:
            for rung in plan.ladder[start:]:
                seconds, probes = worker.measure(rung, _QUICK_SECONDS)
                run = Run(rung, seconds, *errors(probes, reference))
                ladder.runs.append(run)
                quoted = (
                    rung == ACCURACY if program == OURS else run is ladder.first_accurate("displacements")
                )
                if quoted and seconds < _CAREFUL_SECONDS:
                    again, _ = worker.measure(rung, _CAREFUL_SECONDS)
                    ladder.runs[-1] = replace(run, seconds=min(seconds, again))
                if program != OURS:
                    _check_worth_going_on(ladder.runs, cap)
            ladder.stopped = "has no finer setting"
        except StoppedError as error:
            ladder.stopped = str(error)
    return ladder


def starting_rung(program: str, earlier: Sequence[Mapping[str, float]]) -> int:
    """Skips the rungs on which an earlier benchmark was more than twice too inaccurate."""
    if program == OURS or not earlier:
        return 0
    near = max(2 * ACCURACY, 1.5 * min(run["displacements"] for run in earlier))
    rung = next(run["rung"] for run in earlier if run["displacements"] <= near)
    return max(sum(coarser < rung for coarser in PROGRAMS[program].ladder) - 1, 0)


def _check_worth_going_on(runs: list[Run], cap: float) -> None:
    last, recent = runs[-1], [run.displacements for run in runs[-_STALL_RUNS:]]
    if last.all_fields <= ACCURACY:
        raise StoppedError("reached the accuracy")
    if last.seconds * 1.5 > cap:
        raise StoppedError("reached the time cap")
    if (
        len(recent) == _STALL_RUNS
        and last.seconds > cap / 5
        and min(recent) > max(ACCURACY, 0.85 * max(recent))
    ):
        raise StoppedError("settles on a different answer")
