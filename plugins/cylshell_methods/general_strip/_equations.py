"""Solves a model's equations to a known accuracy, however badly they are conditioned."""

from collections.abc import Callable
from typing import NamedTuple, TypeVar

import numpy as np

from cylshell.plugin import Floats
from cylshell_methods.general_strip._loads import load_vector
from cylshell_methods.general_strip._model import Model
from cylshell_methods.general_strip._span import Elements

Solver = Callable[[Floats], Floats]
T = TypeVar("T")

# The share of the tolerance to which the equations are solved.
SLACK_SHARE = 1e-3

# Shares of the diagonal to add when rounding leaves the matrix indefinite. Iteration undoes them.
_BOOSTS = (0.0, 1e-15, 1e-14, 1e-13, 1e-11, 1e-8, 1e-4)
_MOST_ITERATIONS = 60
_PATIENCE = 12
_VALUES_AT_ONCE = 1_000_000


class Solved(NamedTuple):
    """`slack` is the error left in the equations, in the energy norm, over the answer's size.

    `drift` is (loadings, 6): the mean rigid movement, which is to be taken off.
    """

    moved: Floats
    slack: float
    iterations: int
    drift: Floats | None = None


def factored(factorise: Callable[[float], T]) -> T:
    for boost in _BOOSTS[:-1]:
        try:
            return factorise(boost)
        except np.linalg.LinAlgError:
            continue
    return factorise(_BOOSTS[-1])


def solve_elements(model: Model, solver: Solver) -> Solved:
    """Where the shell is free to move, any slight imbalance is spread over the wall, not left on pins."""
    problem, span = model.problem, model.span
    assert isinstance(span, Elements)
    loads = (load_vector(problem, loading, span, model.section).ravel() for loading in problem.loadings)
    if not len(model.free_movements):
        return refined(model, solver, np.array([model.gathered(local) for local in loads]).T)
    mass, values = (
        np.einsum("krp,mkcs->mrpcs", along, np.tensordot(model.free_movements, across, 1))
        for along, across in zip(span.linear(), model.rigid, strict=True)
    )
    mass, values = mass.reshape(len(mass), -1), values.reshape(len(values), -1)
    gram = values @ mass.T
    columns = [model.gathered(local - np.linalg.solve(gram, values @ local) @ mass) for local in loads]
    solved = refined(model, solver, np.array(columns).T)
    means = np.linalg.solve(gram, np.array([model.gathered(row) for row in mass]) @ solved.moved)
    return solved._replace(drift=means.T @ model.free_movements)


def _dot(one: Floats, other: Floats) -> Floats:
    return np.asarray(np.einsum("ij,ij->j", one, other))


def refined(model: Model, solver: Solver, loads: Floats) -> Solved:
    """Many loadings on a large model go in groups, to bound the working memory."""
    step = max(1, _VALUES_AT_ONCE // len(loads))
    if step >= loads.shape[1]:
        return _refined(model, solver, loads)
    moved, slack, iterations = np.empty_like(loads), 0.0, 0
    for group in (slice(first, first + step) for first in range(0, loads.shape[1], step)):
        part = _refined(model, solver, loads[:, group])
        moved[:, group], slack, iterations = (
            part.moved,
            max(slack, part.slack),
            max(iterations, part.iterations),
        )
    return Solved(moved, slack, iterations)


def _refined(model: Model, solver: Solver, loads: Floats) -> Solved:
    goal = SLACK_SHARE * model.problem.tolerance
    moved = solver(loads)
    energy = np.abs(_dot(loads, moved))
    energy[energy == 0] = 1
    # One uneven mixture of the loadings shows whether any of them needs more work.
    mixture = (np.cos(np.arange(len(energy)) * 2.4) + 2)[:, None] / np.sqrt(energy[:, None])
    residual = loads @ mixture - model.forces(moved @ mixture)
    slack = float(np.sqrt(np.abs(_dot(residual, solver(residual))[0])))
    if slack <= goal:
        return Solved(moved, slack, 0)
    return _conjugate_gradients(model, solver, loads, moved, goal)


def _conjugate_gradients(model: Model, solver: Solver, loads: Floats, moved: Floats, goal: float) -> Solved:
    """The factors serve as the preconditioner, and products go through the strains."""
    residual = loads - model.forces(moved)
    direction = solver(residual)
    size, iterations, slack, least, stalled = _dot(residual, direction), 0, 1.0, np.inf, 0
    while iterations < _MOST_ITERATIONS and stalled < _PATIENCE:
        iterations += 1
        forces = model.forces(direction)
        step = size / np.maximum(_dot(direction, forces), 1e-300)
        moved, residual = moved + step * direction, residual - step * forces
        energy = np.maximum(np.abs(_dot(loads, moved)), 1e-300)
        slack = float(np.sqrt(np.abs(step * size) / energy).max())
        if slack <= goal:
            break
        least, stalled = min(least, slack), 0 if slack < least / 2 else stalled + 1
        correction = solver(residual)
        size, previous = _dot(residual, correction), size
        direction = correction + size / np.maximum(previous, 1e-300) * direction
    return Solved(moved, slack, iterations)
