"""Refines along each route in turn until the error estimate meets the tolerance."""

import math
from collections.abc import Iterator
from functools import partial

import numpy as np

from cylshell import UnsupportedCaseError
from cylshell.numerics.series import next_highest, summation_weights
from cylshell.plugin import Floats, Problem
from cylshell_methods.general_strip._banded import section_pencil, sine_solver, wave_solver
from cylshell_methods.general_strip._energy import rigidities
from cylshell_methods.general_strip._equations import Solved, factored, load_vectors, refined, solve_model
from cylshell_methods.general_strip._fields import Fields, wall_laws
from cylshell_methods.general_strip._frontal import Dissection, Factors
from cylshell_methods.general_strip._grading import Fineness, layer_along, nodes_across, nodes_along
from cylshell_methods.general_strip._model import Model
from cylshell_methods.general_strip._response import Answer, Step
from cylshell_methods.general_strip._routes import Route, last_wave, routes, terms_of
from cylshell_methods.general_strip._span import Elements, Sines
from cylshell_methods.general_strip._strips import Strips
from cylshell_methods.general_strip._waves import Waves


def fineness(level):
    return Fineness(max(6 + 2 * level, 6 + level), 0.7**level, 1.0 * 0.35**level)


class Ctx:
    def __init__(self, problem):
        self.problem = problem
        self.walls = [rigidities(band) for band in problem.bands]
        self.laws = [wall_laws(problem, b, w) for b, w in zip(problem.bands, self.walls)]
        self.steps = []

    def fields(self, model, local):
        return Fields(self.problem, self.laws, model.span, model.section, model.section.amplitudes(local))


def panels(ctx, route):
    problem = ctx.problem
    before = None
    for level in range(0, 6):
        f = fineness(level)
        span = Elements(nodes_along(problem, f), f.degree)
        if route is Route.PANELS:
            model = Model(problem, ctx.walls, span, Strips(problem, nodes_across(problem, f), f.degree))
            d = Dissection(model)
            if d.bytes > 3e8:
                return
            solver = factored(partial(Factors, d))
        else:
            model = Model(problem, ctx.walls, span, Waves(problem, max(1, last_wave(problem))))
            solver = factored(partial(wave_solver, model))
        solved = solve_model(model, solver)
        del solver
        answer = Answer(model, solved, ctx.fields(model, solved.moved[model.numbers]))
        values = problem.gauge.sample(answer.evaluate)
        if before is not None:
            answer.error_estimate = problem.gauge.error(values, 1.5 * (values - before)) + 10 * solved.slack
        ctx.steps.append(
            Step(
                route,
                f.degree,
                span.count,
                len(model.section.segment),
                model.size,
                solved.iterations,
                answer.error_estimate,
            )
        )
        before = values
        yield answer


def sines(ctx):
    problem = ctx.problem
    highest, degree = 160, 10
    for _ in range(3):
        span = Sines(problem.length, np.arange(1, highest + 1))
        section = Strips(
            problem, nodes_across(problem, Fineness(degree, 1.0, 1e9), 1 / span.wavenumbers[-1]), degree
        )
        model = Model(problem, ctx.walls, span, section)
        pencil, loads, used = section_pencil(model), load_vectors(model), ~section.held
        solved = refined(model, factored(partial(sine_solver, model, pencil, used)), loads)
        used = used.copy()
        used[section.unknowns.reshape(-1, 3, degree + 1)[:, :, -4:-2]] = False
        coarse = refined(model, factored(partial(sine_solver, model, pencil, used)), loads)
        weights = summation_weights(span.orders, highest)
        w = weights[:, :, None, None, None, None]
        local = solved.moved[model.numbers]
        answer = Answer(model, solved, ctx.fields(model, local * w[0]), weights[0])
        values = problem.gauge.sample(answer.evaluate)
        tail = problem.gauge.error(values, problem.gauge.sample(ctx.fields(model, local * w[1]).elastic))
        slip = problem.gauge.error(
            values,
            problem.gauge.sample(ctx.fields(model, (local - coarse.moved[model.numbers]) * w[0]).elastic),
        )
        answer.error_estimate = tail + slip
        ctx.steps.append(
            Step(
                Route.SINES,
                degree,
                span.count,
                len(section.segment),
                model.size,
                solved.iterations,
                answer.error_estimate,
            )
        )
        yield answer
        if tail > problem.tolerance / 2:
            highest = next_highest(highest, tail, problem.tolerance / 2, 1000)
        if slip > problem.tolerance / 2:
            degree += 2


def solve(problem):
    ctx, best = Ctx(problem), None
    for route in routes(problem):
        if route is Route.WAVES and last_wave(problem) is None:
            continue
        for answer in sines(ctx) if route is Route.SINES else panels(ctx, route):
            answer.steps = ctx.steps
            if best is None or answer.error_estimate < best.error_estimate:
                best = answer
            if best.error_estimate <= problem.tolerance:
                return best
    return best
