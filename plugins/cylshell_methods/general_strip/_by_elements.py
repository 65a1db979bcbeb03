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
from cylshell_methods.general_strip._waves import Waves

_MOST_BYTES = 300e6
_MOST_FLOPS = 250e9
_MOST_PANELS = 12_000
_MOST_WAVES = 400
_LAST_LEVEL = 6
_LAST_THINNING = 8

# The error is taken to fall at least this much from level to level; less where the grading was cut back.
_RATIO = 0.5
_THINNED_RATIO = 0.8


class Plan(NamedTuple):
    model: Model
    factorise: Callable[[float], Solver]


def fineness(level: int, thinning: int) -> Fineness:
    """`thinning` widens the smallest elements, for a shell too large to grade fully."""
    wider = 2.5**thinning
    sizes = (wider * 0.7 * 0.45**level, wider * 0.2 * 0.38**level)
    return Fineness(7 + 2 * level, *sizes, 3.0 + thinning, min(36 + 12 * thinning, 90))


def element_answers(problem: Problem, walls: list[Floats], route: Route) -> Iterator[Answer]:
    plan_at = partial(_panels if route is Route.PANELS else _waves, problem, walls)
    digits = -math.log10(problem.tolerance)
    endless = route is Route.WAVES and last_wave(problem) is None
    if route is Route.PANELS:
        level = max(0, min(round(digits / 1.2 - 1.4), 3))
    else:
        level = max(1, min(round(digits / 1.5), 5))
    # The first answer to be judged is at `level`, or at the finest below it that fits.
    thinning = 0
    while (plan := plan_at(level, thinning)) is None:
        if endless or thinning == _LAST_THINNING:
            return
        level, thinning = (level - 1, 0) if level else (0, thinning + 1)
    laws = [wall_laws(problem, band, wall) for band, wall in zip(problem.bands, walls, strict=True)]
    if (rough := plan_at(level - 1, thinning)) is None:
        return
    answer = _answer(rough, laws)
    before = problem.gauge.sample(answer.evaluate)
    yield answer
    ratio = _THINNED_RATIO if thinning else _RATIO
    while plan is not None:
        answer = _answer(plan, laws)
        values = problem.gauge.sample(answer.evaluate)
        error = answer.error_estimate = problem.gauge.error(values, values - before) * ratio / (1 - ratio)
        yield answer
        # Doubling the harmonics gains little at a time, so panels take over from a series far from its goal.
        if level == _LAST_LEVEL or (endless and error > 20 * problem.tolerance):
            return
        before, level = values, level + 1
        plan = plan_at(level, thinning)


def _answer(plan: Plan, laws: list[Floats]) -> Answer:
    model = plan.model
    assert isinstance(model.span, Elements)
    solved = solve_elements(model, factored(plan.factorise))
    return Answer(
        model, solved, Fields(model.problem, laws, model.span, model.section, model.amplitudes(solved.moved))
    )


def _vector_bytes(problem: Problem, local: int) -> int:
    """For the answers at two levels, and the working vectors."""
    return 8 * local * (3 * len(problem.loadings) + 16)


def _panels(problem: Problem, walls: list[Floats], level: int, thinning: int) -> Plan | None:
    fine = fineness(level, thinning)
    along, across = nodes_along(problem, fine), nodes_across(problem, fine)
    count = (len(along) - 1) * sum(len(nodes) - 1 for nodes in across)
    spare = _MOST_BYTES - _vector_bytes(problem, count * 3 * (fine.degree + 1) ** 2)
    if count > _MOST_PANELS or spare < _MOST_BYTES / 4:
        return None
    radius = min(least_zone(problem, band) for band in problem.bands)
    section = Strips(problem, across, fine.degree)
    section.lower(degrees(fine, section.width / radius))
    span = Elements(along, fine.degree, degrees(fine, np.diff(along) / radius))
    model = Model(problem, walls, span, section)
    order = Dissection(model)
    if order.flops > _MOST_FLOPS or order.bytes(compact=True) > spare:
        return None
    return Plan(model, partial(Factors, order, order.bytes(compact=False) > spare))


def _waves(problem: Problem, walls: list[Floats], level: int, thinning: int) -> Plan | None:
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
