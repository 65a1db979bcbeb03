"""Where to cut a shell for a curve or diagram: as asked, or through each quantity's largest value."""

import math
from collections.abc import Sequence
from typing import NamedTuple

from cylshell import CaseError
from cylshell_cli._text import number
from cylshell_cli.plots._lines import Across, Along, at_place, at_x
from cylshell_cli.plots._marks import flattened
from cylshell_cli.plots._values import Subject, Trace, uncovered_allowed

THROUGH_PEAKS = "Each is cut through its largest value."


class Cut(NamedTuple):
    where: str
    traces: list[Trace]
    x: float = 0.0


def cuts_across(
    subject: Subject, names: Sequence[str], across: Across, x: float | None, *, before: bool
) -> dict[str, Cut]:
    if x is None and before:
        raise CaseError("before", "needs `x`, the place of the step, ring or support")
    if x is not None:
        stations = dict.fromkeys(names, (x, before))
    else:
        stations = {name: (peak.x, peak.before) for name, peak in subject.peaks(names).items()}
    cuts = {}
    for name, (at, side) in stations.items():
        traces = subject.traces([name], at_x(at, before=side), across)[name]
        where = f"{'just before' if side else 'at'} x = {number(at)} {subject.first.unit('x')}"
        cuts[name] = Cut(where.rstrip(), flattened(traces), math.nextafter(at, 0) if side else at)
    return cuts


def cuts_along(
    subject: Subject,
    names: Sequence[str],
    along: Along,
    phi: float | None,
    segment: int | None,
    fraction: float | None,
) -> dict[str, Cut]:
    if phi is None and segment is None and fraction is None:
        places = {name: (at.segment, at.fraction, at.phi) for name, at in subject.peaks(names).items()}
    else:
        with uncovered_allowed():
            found = subject.first.evaluate(0.0, phi, segment=segment, fraction=fraction)
        places = dict.fromkeys(names, (int(found.segment), float(found.fraction), phi))
    cuts = {}
    for name, (index, share, angle) in places.items():
        where = (
            f"at {share:.3g} of segment {index}" if angle is None else f"at phi = {round(angle, 2) + 0:g}°"
        )
        cuts[name] = Cut(where, flattened(subject.traces([name], along, at_place(index, share))[name]))
    return cuts
