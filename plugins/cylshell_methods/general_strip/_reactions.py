"""Reactions, as the work that the forces left on held unknowns do through each rigid movement."""

import numpy as np

from cylshell.plugin import Floats
from cylshell_methods.general_strip._basis import end_weights
from cylshell_methods.general_strip._loads import load_vector
from cylshell_methods.general_strip._model import Model
from cylshell_methods.general_strip._section import AXIAL
from cylshell_methods.general_strip._span import Elements, Sines
from cylshell_methods.general_strip._strips import Strips


def reactions(model: Model, moved: Floats, weights: Floats | None) -> dict[str, Floats] | None:
    """`weights` are those with which a series of sines is summed."""
    problem, span = model.problem, model.span
    if problem.edges and not isinstance(model.section, Strips):
        return None
    totals = {support.name: np.zeros((moved.shape[1], 6)) for support in (*problem.ends, *problem.edges)}
    for number, loading in enumerate(problem.loadings):
        local = moved[:, number, None][model.numbers]
        excess = model.local_forces(local)[..., 0] - load_vector(problem, loading, span, model.section)
        springs = {
            part.spring: -model.local_forces(local, [part])[..., 0] for part in model.parts if part.spring
        }
        if isinstance(span, Sines):
            assert weights is not None
            found = _of_sines(model, span, number, excess, springs, weights)
        else:
            found = _of_elements(model, span, excess, springs)
        for name, total in found.items():
            totals[name][number] = total
    return totals


def _edge_slots(model: Model) -> dict[str, Floats]:
    """For each edge, 1 at the slots that it holds."""
    section, found = model.section, {}
    if isinstance(section, Strips):
        for joint, unknowns in zip(section.joints, section.at_joints, strict=True):
            if joint.edge is not None:
                held = np.isin(section.unknowns, unknowns[list(joint.held)])
                found[model.problem.edges[joint.edge].name] = held.astype(float)
    return found


def _of_elements(
    model: Model, span: Elements, excess: Floats, springs: dict[str, Floats]
) -> dict[str, Floats]:
    along, across = span.linear()[1], model.rigid[1]

    def work(forces: Floats, factors: Floats = along) -> Floats:
        lumped = factors.reshape(2, -1) @ forces.reshape(factors[0].size, -1)
        return np.asarray(across.reshape(6, -1) @ lumped.ravel())

    edges = _edge_slots(model)
    totals = {name: work(excess * slots) for name, slots in edges.items()}
    # These weights leave out an edge's reaction on the element beside an end, but keep the corner's force.
    focus = end_weights(span.degree)
    for name, (row, function, held) in model.held_by_ends().items():
        totals[name] = np.zeros(6)
        sides = [(row, function)] + [(row - 1, span.degree - 1)] * (row > 0 and function == 0)
        for element, first in sides:
            sizes = np.tile([1.0, span.width[element] / 2], 2)[:, None]
            table = focus.copy()
            table[:, 2:-2] *= sizes
            table = table[2:] if first else table[:2]
            forces = np.tensordot(table, excess[element], 1) * held[:, model.section.unknowns]
            factors = along[:, element, first : first + 2]
            totals[name] += work(forces, factors)
            for edge, slots in edges.items():
                totals[edge] -= work(forces * slots, factors)
    for name, forces in springs.items():
        totals[name] += work(forces)
    return totals


def _of_sines(
    model: Model, span: Sines, number: int, excess: Floats, springs: dict[str, Floats], weights: Floats
) -> dict[str, Floats]:
    """Each harmonic passes what it carries to the ends by the lever rule; so do loads beyond the last."""
    problem, section, length = model.problem, model.section, span.length
    lateral = model.rigid[1] * (section.roles[section.unknowns] != AXIAL)
    at_ends = np.array([lateral[:, 0], lateral[:, 0] + length * lateral[:, 1]]).reshape(2, 6, -1)
    levers = (
        2 / length * weights / span.wavenumbers * np.array([np.ones(span.count), -((-1.0) ** span.orders)])
    )

    def work(shares: Floats) -> Floats:
        return np.asarray((at_ends @ shares.reshape(2, -1, 1))[..., 0])

    def by_end(forces: Floats) -> Floats:
        return work(levers @ forces.reshape(span.count, -1))

    whole = Elements([0.0, length], 4)
    straight = np.array([[1, -1 / length], [0, 1 / length]]) @ whole.linear()[1][:, 0]
    applied = work(
        np.tensordot(straight, load_vector(problem, problem.loadings[number], whole, section)[0], 1)
    )
    ends = -applied - by_end(excess)
    totals = {name: by_end(excess * slots).sum(axis=0) for name, slots in _edge_slots(model).items()}
    for name, forces in springs.items():
        ends -= by_end(forces)
        totals[name] += by_end(forces).sum(axis=0)
    return totals | {"start": ends[0], "end": ends[1]}
