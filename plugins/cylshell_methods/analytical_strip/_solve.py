"""Chooses the harmonics and the way to sum them, and bounds the error."""

import math
from collections import Counter
from collections.abc import Mapping
from typing import Any

import numpy as np

from cylshell.numerics.series import next_highest, summation_weights
from cylshell.plugin import MAX_HARMONICS, Floats, Problem
from cylshell_methods.analytical_strip._arithmetic import DITHERED, DOUBLE, arithmetic_with
from cylshell_methods.analytical_strip._budget import most_solved
from cylshell_methods.analytical_strip._layout import Layout, thickness_of
from cylshell_methods.analytical_strip._loads import ByProfile, Columns, Loads, fewest_columns
from cylshell_methods.analytical_strip._profiles import Edges
from cylshell_methods.analytical_strip._response import Tube
from cylshell_methods.analytical_strip._sums import LEAK, REACH, WHOLE, DirectSum, OctaveSum, base_range

# The check points can fall short of the worst place.
_SAFETY = 2.0
# With fewer Chebyshev points than this accuracy takes, their last terms say little of the error.
_LOOSEST = 1e-3
# For smooth and for sharp profiles, whose larger terms are sooner spoilt by rounding.
_MOST_RANGES = (12, 7)
_USUAL_SHARP_RANGES = 6
_STALLED = 0.03
_ROUNDS = 4
# Bounds on rounding in the usual range of tubes, for a few low harmonics and for a series without end.
_FINITE_ROUNDING, _ENDLESS_ROUNDING = 1e-7, 1e-5


def solve(problem: Problem, options: Mapping[str, Any]) -> Tube:
    layout, loads = Layout(problem, options["theory"], arithmetic_with(options["digits"])), Loads(problem)
    highest = options["harmonics"]
    if highest is None or (not loads.endless and highest >= loads.finite[-1]):
        return _converged(layout, loads)
    orders = range(highest + 1) if loads.endless else [n for n in loads.finite if n <= highest] or [0]
    reference = _converged(Layout(problem, layout.theory, DOUBLE), loads)
    tube = Tube(layout, DirectSum(fewest_columns(loads), np.array(orders, dtype=float)))
    # A plain sum rings, and the check points may miss its crests.
    tube.error_estimate = 2 * _difference(tube, reference) + reference.error_estimate
    return tube


def _converged(layout: Layout, loads: Loads) -> Tube:
    if loads.endless:
        columns = ByProfile(loads)
        tube = _by_octaves(layout, columns) or _term_by_term(layout, fewest_columns(loads))
    else:
        tube = Tube(layout, DirectSum(fewest_columns(loads), np.array(loads.finite, dtype=float)))
        tube.error_estimate = 0.0
    tube.error_estimate += _rounding(tube)
    return tube


def _by_octaves(layout: Layout, columns: ByProfile) -> Tube | None:
    """None if the loads have too many different profiles for it."""
    problem, edges = layout.problem, Edges(columns.loads.profiles, layout.radius)
    most = most_solved(problem, len(columns.owners), _digits(layout))
    present = {profile.sharp for profile in columns.loads.profiles if profile.orders is None}
    leak = LEAK * (1 + 1 / (WHOLE * edges.narrowest))
    allowed = max(problem.tolerance - leak - _usual_rounding(layout, columns.loads), leak)
    ranges = np.maximum(_first_ranges(layout), base_range(columns, edges) + 2)
    target, best, kinks = min(max(problem.tolerance, 1e-10), _LOOSEST), None, _kinks(columns.loads, edges)
    for attempt in range(_ROUNDS):
        ranges = np.minimum(ranges, _MOST_RANGES)
        degrees = [_degree(layout, j, target) for j in range(max(ranges[int(sharp)] for sharp in present))]
        if WHOLE + sum(degrees) > most:
            break
        tube = Tube(layout, OctaveSum(columns, edges, ranges.tolist(), degrees))
        # The check points can also miss the interpolation's error, which the degrees keep below this.
        slip = max(_slip(tube, kinks / (WHOLE * 4.0 ** ranges[0])), target / 30)
        tube.error_estimate = slip + leak
        if best is not None and max(0.7 * best.error_estimate, allowed) < slip < _STALLED:
            # It grows as log n at some point, or is lost in rounding. Either way the slip is only a part.
            best.error_estimate *= 1 if best.series.highest == tube.series.highest else 5
            break
        best = tube if best is None or slip < best.error_estimate else best
        if slip <= allowed:
            break
        miss = slip / allowed
        ranges += (min(3, math.ceil(math.log(miss, 4))), ranges[1] < _USUAL_SHARP_RANGES or attempt > 0)
        target = max(target / min(10 * miss, 1e3), 1e-12)
    return best


def _kinks(loads: Loads, edges: Edges) -> Floats:
    """For each loading, N times what a sum tapered to N lacks of a force, on the edge of a patch."""
    kinks = np.zeros(loads.loadings)
    for (profile, loading), parts in loads.parts.items():
        if not loads.profiles[profile].sharp:
            size = max((abs(part.size) for part in parts if not part.along.concentrated), default=0.0)
            kinks[loading] = max(kinks[loading], 2 * edges.jumps[profile] * size * loads.radius)
    return kinks


def _first_ranges(layout: Layout) -> list[int]:
    """A kink leaves an error of order 1 / n. A sharp load's last run should not reach past its own zone."""
    thinness = layout.radius / min(map(thickness_of, layout.problem.bands))
    smooth = 4 / layout.problem.tolerance
    sharp = max(32 * REACH * math.sqrt(thinness), 100 * layout.problem.tolerance ** (-1 / 3))
    first, second = (math.ceil(math.log(highest / WHOLE, 4)) for highest in (smooth, sharp))
    return [first, min(second, _USUAL_SHARP_RANGES)]


def _degree(layout: Layout, number: int, target: float) -> int:
    """Until n passes the fast root, the answer has poles 22.5 degrees off the real axis."""
    fast_root = max(float(wall.k) ** -0.25 for wall in set(layout.walls))
    gain = 1.75 if WHOLE * 4**number < fast_root else 3.5
    return math.ceil(2 + math.log(1 / target) / math.log(gain))


def _term_by_term(layout: Layout, columns: Columns) -> Tube:
    problem, loads = layout.problem, columns.loads
    limit = max(min(most_solved(problem, len(columns.owners), _digits(layout)), MAX_HARMONICS), 2)
    # Below this, evenly spaced loads could have no harmonic but the first, and seem converged.
    abreast = Counter(
        term.along.x[0] for loading in problem.loadings for term in loading for _ in term.across
    )
    resolving = 4 * max(*abreast.values(), loads.finite[-1])
    highest, tails = min(limit, max(resolving, 256)), int(any(profile.sharp for profile in loads.profiles))
    while True:
        orders = np.arange(highest + 1.0)
        tube = Tube(layout, DirectSum(columns, orders, summation_weights(orders, highest, tails)))
        tube.error_estimate = max(2 * _slip(tube), float(highest < resolving))
        if tube.error_estimate <= problem.tolerance or highest == limit:
            return tube
        highest = next_highest(2 * highest, tube.error_estimate, problem.tolerance, limit)
        del tube


def _slip(tube: Tube, least: Floats | None = None) -> float:
    """`least` is a known error in each loading's forces, at a place that may be no check point."""
    gauge = tube.layout.problem.gauge
    values, slips = gauge.sample(tube.sums)
    if least is not None:
        # The probes come last, and are judged more strictly.
        shears = slips[-1, :, : slips.shape[-1] // 2]
        np.copyto(shears, least[:, None], where=np.abs(shears) < least[:, None])
    return _SAFETY * gauge.error(values, slips)


def _difference(tube: Tube, reference: Tube) -> float:
    gauge = tube.layout.problem.gauge
    values = gauge.sample(reference.evaluate)
    return gauge.error(values, gauge.sample(tube.evaluate) - values)


def _digits(layout: Layout) -> int | None:
    return None if layout.arithmetic is DOUBLE else layout.arithmetic.digits


def _ring_rigidity(layout: Layout) -> float:
    """Of all the rings, against the weakest wall's."""
    total = sum(sum(layout.ring_rigidities(ring)) for ring in layout.problem.rings)
    return total / min(float(wall.stretch) for wall in layout.walls)


def _usual_rounding(layout: Layout, loads: Loads) -> float:
    """A bound for the tubes that the tests cover, and 0 where it must be measured instead."""
    problem, stretches = layout.problem, [float(wall.stretch) for wall in layout.walls]
    bound = _ENDLESS_ROUNDING if loads.endless else _FINITE_ROUNDING
    # Rounding leaves a ring some stiffness against rigid movement, which a slender tube feels.
    usual = (
        1e-16 * _ring_rigidity(layout) * (3 + problem.length / layout.radius) ** 3 < bound
        and problem.tolerance > 5 * bound
        and 0.05 <= problem.length / layout.radius <= 500
        and all(5 <= layout.radius / thickness_of(band) <= 5000 for band in problem.bands)
        and max(stretches) <= 100 * min(stretches)
        and not layout.springs.any()
    )
    return bound if usual else 0.0


def _rounding(tube: Tube) -> float:
    """Outside the usual range, from a second solve that rounds differently."""
    layout = tube.layout
    if usual := _usual_rounding(layout, tube.series.columns.loads):
        return usual
    twin = Tube(Layout(layout.problem, layout.theory, DITHERED), tube.series)
    spared = 10.0 ** (DOUBLE.digits - layout.arithmetic.digits)
    # The limit on a ring's stiffness is the same in both solves, and costs most digits once it is reached.
    capped = (3e-8 + min(1e-15 * _ring_rigidity(layout), 1e-6)) * bool(layout.problem.rings)
    return spared * (10 * _difference(twin, tube) + capped) + 1e-13
