"""Polynomials along the span. Each level has a higher degree and a new mesh, and is judged by the last."""

import math
from collections.abc import Callable, Iterator
from functools import partial
from typing import NamedTuple

import numpy as np

from cylshell.plugin import Floats, Problem
from cylshell_methods.general_strip._banded import wave_solver
from cylshell_methods.general_strip._equations import Solver, factored, solve_elements
from cylshell_methods.general_strip._fields import Fields, wall_laws
from cylshell_methods.general_strip._frontal import Dissection, Factors
from cylshell_methods.general_strip._grading import Fineness, degrees, least_zone, nodes_across, nodes_along
from cylshell_methods.general_strip._model import Model
from cylshell_methods.general_strip._response import Answer
from cylshell_methods.general_strip._routes import Route, last_wave
from cylshell_methods.general_strip._span import Elements
from cylshell_methods.general_strip._strips import Strips
from cylshell_methods.general_strip._waves import Waves, falls_quickly

_MOST_BYTES = 340e6
_MOST_FLOPS = 250e9
_MOST_PANELS = 16_000
_MANY_PANELS = 500
_MOST_WAVES = 400
_LAST_LEVEL = 6
_LAST_THINNING = 12

# By step. The slowest error, beside a corner, goes as the smallest element over the degree squared,
# and so falls to about 0.3 and 0.55. Where the grading was cut back, there is no such rule.
_RATIOS = {1.0: 0.57, 0.5: 0.72}
_THINNED_RATIO = 0.9


class Plan(NamedTuple):
    model: Model
    factorise: Callable[[float], Solver]


def fineness(level: float, thinning: int) -> Fineness:
    """`thinning` widens the smallest elements, for a shell too large to grade fully."""
    wider = 2.0**thinning
    sizes = (wider * 0.7 * 0.45**level, wider * 0.2 * 0.38**level)
    return Fineness(round(7 + 2 * level), *sizes, 3.0 + thinning, min(36 + 12 * thinning, 90))


def element_answers(problem: Problem, walls: list[Floats], route: Route) -> Iterator[Answer]:
    endless = route is Route.WAVES and last_wave(problem) is None
    if endless and not falls_quickly(problem):
        return
    laws = [wall_laws(problem, band, wall) for band, wall in zip(problem.bands, walls, strict=True)]
    before = None
    for plan, ratio in _plans(problem, walls, route, endless=endless):
        answer = _answer(plan, laws)
        values = problem.gauge.sample(answer.evaluate)
        if before is not None:
            answer.error_estimate = problem.gauge.error(values, values - before) * ratio / (1 - ratio)
        yield answer
        # Doubling the harmonics gains little at a time, so panels take over from a series far from its goal.
        if endless and before is not None and answer.error_estimate > 30 * problem.tolerance:
            return
        before = values


def _plans(
    problem: Problem, walls: list[Floats], route: Route, *, endless: bool
) -> Iterator[tuple[Plan, float]]:
    """Ever finer ones, each with the most that its error is taken to be, over that of the one before.

    Levels rise in whole steps while they fit in memory, and then by one half step.
    """
    plan_at = partial(_panels if route is Route.PANELS else _waves, problem, walls)
    digits = -math.log10(problem.tolerance)
    wanted = max(digits > 1, min(round(digits / 1.2 - 1.4 if route is Route.PANELS else digits / 1.5), 4))
    level, thinning = float(wanted), 0
    while (plan := plan_at(level, thinning)) is None:
        if endless or thinning == _LAST_THINNING:
            return
        level, thinning = (level - 0.5, 0) if level else (0.0, thinning + 1)
    step = 1.0 if level == wanted else 0.5
    if (rough := plan_at(level - step, thinning) or plan_at(level - step, thinning + 1)) is None:
        return
    yield rough, 1.0
    del rough
    while plan is not None:
        yield plan, _THINNED_RATIO if thinning else _RATIOS[step]
        if step < 1 or level == _LAST_LEVEL:
            return
        if (plan := plan_at(level + step, 0)) is None and not endless:
            step = 0.5
            plan = plan_at(level + step, 0)
        level += step


def _answer(plan: Plan, laws: list[Floats]) -> Answer:
    model = plan.model
    assert isinstance(model.span, Elements)
    solved = solve_elements(model, factored(plan.factorise))
    return Answer(
        model, solved, Fields(model.problem, laws, model.span, model.section, model.amplitudes(solved.moved))
    )


def _vector_bytes(problem: Problem, local: int) -> int:
    """For the answers at two levels, and the working vectors."""
    return 8 * local * (4 * len(problem.loadings) + 10)


def _panels(problem: Problem, walls: list[Floats], level: float, thinning: int) -> Plan | None:
    fine = fineness(level, thinning)
    along, across = nodes_along(problem, fine), nodes_across(problem, fine)
    count = (len(along) - 1) * sum(len(nodes) - 1 for nodes in across)
    spare = _MOST_BYTES - _vector_bytes(problem, count * 3 * (fine.degree + 1) ** 2)
    if count > _MOST_PANELS or spare < _MOST_BYTES / 4:
        return None
    section, lowered = Strips(problem, across, fine.degree), None
    if problem.singular_points or count > _MANY_PANELS:
        radius = min(least_zone(problem, band) for band in problem.bands)
        section.lower(degrees(fine, section.width / radius))
        lowered = degrees(fine, np.diff(along) / radius)
    model = Model(problem, walls, Elements(along, fine.degree, lowered), section)
    order = Dissection(model)
    if order.flops > _MOST_FLOPS or order.bytes(compact=True) > spare:
        return None
    return Plan(model, partial(Factors, order, order.bytes(compact=False) > spare))


def _waves(problem: Problem, walls: list[Floats], level: float, thinning: int) -> Plan | None:
    fine, highest = fineness(level, thinning), last_wave(problem)
    if highest is None:
        layers = problem.outline.perimeter / min(least_zone(problem, band) for band in problem.bands)
        highest = round(max(8.0, layers / (4 + 4 * problem.outline.closed)) * 2**level)
        if highest > _MOST_WAVES:
            return None
    span, section = Elements(nodes_along(problem, fine), fine.degree), Waves(problem, max(highest, 1))
    local = span.count * len(section.segment) * 3 * span.functions
    if _vector_bytes(problem, local) + 8 * local * 9 * span.functions > _MOST_BYTES:
        return None
    model = Model(problem, walls, span, section)
    return Plan(model, partial(wave_solver, model))
