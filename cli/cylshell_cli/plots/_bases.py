"""The two axes that curves and contours stand on: along the span, and across the unrolled section."""

from collections.abc import Sequence
from itertools import pairwise
from typing import Any, NamedTuple

from matplotlib.axes import Axes
from matplotlib.ticker import MaxNLocator

from cylshell.plugin import Floats
from cylshell_cli.plots._lines import Across, is_standing, joint_positions
from cylshell_cli.plots._values import Subject

_MOST_GUIDES = 30
_MOST_NUMBERS = 13


class Base(NamedTuple):
    """`guides` mark supports, steps, rings or folds. `folds` index the start of each new segment."""

    position: Floats
    label: str
    guides: Sequence[float] = ()
    upright: bool = False
    folds: Sequence[int] = ()
    steps: Sequence[float] = (1, 2, 2.5, 5, 10)

    def lay_out(self, axes: Axes, *, upright: bool, **guide_style: Any) -> None:
        axis, ends = axes.yaxis if upright else axes.xaxis, (self.position[0], self.position[-1])
        for guide in self.guides if len(self.guides) <= _MOST_GUIDES else ():
            (axes.axhline if upright else axes.axvline)(guide, **guide_style)
        axis.set_major_locator(MaxNLocator(6, steps=self.steps))
        if self.folds:
            middles = [(a + b) / 2 for a, b in pairwise([ends[0], *self.guides, ends[1]])]
            numbers = range(0, len(middles), 1 + len(middles) // _MOST_NUMBERS)
            axis.set_ticks([middles[i] for i in numbers], [str(i) for i in numbers])
        (axes.set_ylim if upright else axes.set_xlim)(ends)


def span_base(subject: Subject, x: Floats) -> Base:
    problem = subject.problem
    marks = {end.x or 0.0 for end in problem.ends} | {band.start for band in problem.bands}
    marks |= {ring.x for ring in problem.rings}
    guides = sorted(mark for mark in marks if x[0] < mark < x[-1])
    return Base(x, subject.with_unit("x"), guides, is_standing(subject.case))


def section_base(subject: Subject, across: Across) -> Base:
    outline = subject.problem.outline
    if outline.radius is not None:
        return Base(across.position, "phi [deg]", steps=(1, 1.5, 2, 3, 6, 10))
    if not across.folds:
        return Base(across.position, subject.with_unit("x").replace("x", "s", 1))
    return Base(
        across.position, "segment, unrolled", joint_positions(outline)[1:-1].tolist(), folds=across.folds
    )
