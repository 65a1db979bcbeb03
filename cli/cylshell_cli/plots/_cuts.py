"""Where to cut a shell for a curve or diagram: as asked, or through each quantity's largest value."""

from collections.abc import Callable, Iterable, Mapping, Sequence
from typing import NamedTuple, TypeVar

import numpy as np

from cylshell import CaseError, Extreme
from cylshell_cli._text import number
from cylshell_cli.plots._lines import Across, Along
from cylshell_cli.plots._values import Subject, Trace, uncovered_allowed

Line = TypeVar("Line", Along, Across)


class Cuts(NamedTuple):
    """For each quantity, its values and where they were cut, in words."""

    traces: dict[str, list[Trace]]
    where: dict[str, str]
    remarks: list[str]


def cuts_across(
    subject: Subject, names: Sequence[str], across: Across, x: float | None, *, before: bool
) -> tuple[Across, Cuts]:
    if x is None and before:
        raise CaseError("before", "needs `x`, the place of the step, ring or support")
    peaks = subject.peaks(names) if x is None else {}
    stations = [(peak.x, peak.before) for peak in peaks.values()] if x is None else [(x, before)] * len(names)
    along = Along(*map(np.array, zip(*stations, strict=True)))
    across, traces = _sharpened(across, lambda line: _own(subject.traces(names, along, line), axis=0))
    where = {
        name: f"{'just before' if side else 'at'} x = {number(at)} {subject.first.unit('x')}".rstrip()
        for name, (at, side) in zip(names, stations, strict=True)
    }
    return across, Cuts(traces, where, _remarks(peaks.values()))


def cuts_along(
    subject: Subject,
    names: Sequence[str],
    along: Along,
    phi: float | None,
    segment: int | None,
    fraction: float | None,
) -> tuple[Along, Cuts]:
    peaks = subject.peaks(names) if phi is None and segment is None and fraction is None else {}
    places = [(peak.segment, peak.fraction, peak.phi) for peak in peaks.values()]
    if not peaks:
        with uncovered_allowed():
            found = subject.first.evaluate(0.0, phi, segment=segment, fraction=fraction)
        places = [(int(found.segment), float(found.fraction), phi)] * len(names)
    segments, fractions, _ = zip(*places, strict=True)
    across = Across(np.array(segments), np.array(fractions), np.zeros(len(names)))
    along, traces = _sharpened(along, lambda line: _own(subject.traces(names, line, across), axis=1))
    where = {
        name: f"on segment {index}, fraction {share:.3g}"
        if angle is None
        else f"at phi = {round(angle, 2) + 0:g}°"
        for name, (index, share, angle) in zip(names, places, strict=True)
    }
    return along, Cuts(traces, where, _remarks(peaks.values()))


def _own(traces: Mapping[str, Sequence[Trace]], axis: int) -> dict[str, list[Trace]]:
    """All the cuts are read in one call, and each quantity keeps its own."""
    return {name: [trace.line(i, axis) for trace in each] for i, (name, each) in enumerate(traces.items())}


def _sharpened(
    line: Line, read: Callable[[Line], dict[str, list[Trace]]]
) -> tuple[Line, dict[str, list[Trace]]]:
    """Adds points round the highest and lowest, so that the figures written there are the true peaks."""
    values = [trace.values for traces in read(line).values() for trace in traces[:2]]
    values = [each for each in values if np.isfinite(each).all()]
    finer = line.finer({int(i) for each in values for i in (each.argmin(), each.argmax())})
    return finer, read(finer)


def _remarks(peaks: Iterable[Extreme]) -> list[str]:
    notes = [peak.note for peak in peaks]
    beside = " away from concentrated loads and corners, where it may grow without bound" * any(notes)
    return [f"Each is cut through its largest value{beside}."] * bool(notes)
