"""The lines along and across a shell on which a picture samples it."""

from collections.abc import Iterable, Sequence
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from cylshell import Case, CaseError, Solution
from cylshell.plugin import Floats, Outline, Places, prepare

Flags = NDArray[np.bool_]
Window = Sequence[float] | None


class Along(NamedTuple):
    """A step, ring or support is listed twice, first as seen from `before` it."""

    x: Floats
    before: Flags

    def finer(self, near: Iterable[int]) -> "Along":
        gap, share = _fillers(np.diff(self.x) > 0, near)
        x = self.x[gap] + share * np.diff(self.x)[gap]
        return Along(np.insert(self.x, gap + 1, x), np.insert(self.before, gap + 1, False))


class Across(NamedTuple):
    """`position` is phi on a cylinder or barrel, and else the developed distance. A fold is listed twice."""

    segment: NDArray[np.intp]
    fraction: Floats
    position: Floats

    @property
    def folds(self) -> list[int]:
        """The indices at which a new segment starts."""
        return [int(i) + 1 for i in np.flatnonzero(np.diff(self.segment))]

    def places(self, outline: Outline) -> Places:
        return Places(self.segment, self.fraction * segment_lengths(outline)[self.segment])

    def finer(self, near: Iterable[int]) -> "Across":
        gap, share = _fillers(np.diff(self.segment) == 0, near)
        # The fraction falls back to 0 at the seam of a tube.
        steps = np.diff(self.fraction) + (np.diff(self.fraction) < 0)
        fraction = (self.fraction[gap] + share * steps[gap]) % 1
        added = (self.segment[gap], fraction, self.position[gap] + share * np.diff(self.position)[gap])
        return Across(*(np.insert(old, gap + 1, new) for old, new in zip(self, added, strict=True)))


def _fillers(smooth: Flags, near: Iterable[int]) -> tuple[NDArray[np.intp], Floats]:
    """The interval, and how far along it, of points that divide the smooth intervals beside `near`."""
    gaps = sorted({gap for i in near for gap in (i - 1, i) if 0 <= gap < len(smooth) and smooth[gap]})
    return np.repeat(np.array(gaps, dtype=np.intp), 7), np.tile(np.arange(1, 8) / 8, len(gaps))


def segment_lengths(outline: Outline) -> Floats:
    return np.array([segment.length for segment in outline.segments])


def joint_positions(outline: Outline) -> Floats:
    """Where each segment starts on the developed section, and where the last ends."""
    return np.concatenate([[0.0], np.cumsum(segment_lengths(outline))])


def is_standing(case: Case) -> bool:
    return any(getattr(load, "up", None) == "x" for load in case.loads)


def lines_along(solution: Solution, count: int, window: Window = None) -> Along:
    problem = prepare(solution.case)
    low, high = _limits(window, "x", 0.0, problem.length)
    graded = solution.grid(along=count, across=2).x[:, 0]
    inner = np.array([x for x in problem.stations if low < x < high])
    x = _merged(np.concatenate([graded, np.linspace(low, high, count)]), np.array([low, *inner, high]))
    before = np.concatenate([np.ones(len(inner), dtype=bool), x == high])
    x = np.concatenate([inner, x])
    order = np.argsort(x, kind="stable")
    return Along(x[order], before[order])


def lines_across(solution: Solution, count: int, window: Window = None) -> Across:
    outline, grid = prepare(solution.case).outline, solution.grid(along=2, across=count)
    if outline.radius is not None:
        return _round(outline, grid.fraction[0], count, window)
    if window is not None:
        raise CaseError("phi", "needs a cylinder or barrel; a folded section has segments, and no phi")
    segment, fraction = grid.segment[0], np.clip(grid.fraction[0], 0, 1)
    position = joint_positions(outline)[segment] + fraction * segment_lengths(outline)[segment]
    return Across(segment, fraction, position)


def _round(outline: Outline, graded: Floats, count: int, window: Window) -> Across:
    arc = outline.segments[0]
    start, turn = np.degrees([arc.start_angle, arc.curvature * arc.length]).round(9)
    phi = start + turn * graded
    if outline.closed:
        low, high = _limits((-180, 180) if window is None else window, "phi", -360.0, 720.0)
        if high - low > 360:
            raise CaseError("phi", "goes more than once round")
        phi = low + (phi - low) % 360
    else:
        low, high = _limits(window, "phi", start, start + turn)
    phi = _merged(np.concatenate([phi, np.linspace(low, high, count)]), np.array([low, high]))
    fraction = phi % 360 / 360 if outline.closed else np.clip((phi - start) / turn, 0, 1)
    return Across(np.zeros(len(phi), dtype=np.intp), fraction, phi)


def _limits(window: Window, key: str, least: float, most: float) -> tuple[float, float]:
    if window is None:
        return least, most
    if np.shape(window) != (2,) or not least <= window[0] < window[1] <= most:
        raise CaseError(key, f"must be two rising values, between {least:g} and {most:g}")
    return float(window[0]), float(window[1])


def _merged(values: Floats, marks: Floats) -> Floats:
    """The marks, and the values between the outer two that are not almost repeats."""
    near = 1e-6 * (marks[-1] - marks[0])
    values = np.sort(values[(values > marks[0]) & (values < marks[-1])])
    after = np.searchsorted(marks, values)
    clear = np.minimum(values - marks[after - 1], marks[after] - values) > near
    return np.union1d(marks, values[clear & (np.diff(values, prepend=-np.inf) > near)])
