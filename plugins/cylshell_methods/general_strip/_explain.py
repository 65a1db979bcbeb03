"""The working: how the answer converged, on what mesh, and where its energy lies."""

from itertools import pairwise

import numpy as np

from cylshell.plugin import Table
from cylshell_methods.general_strip._equations import Solved
from cylshell_methods.general_strip._model import Model
from cylshell_methods.general_strip._response import Step
from cylshell_methods.general_strip._span import Elements
from cylshell_methods.general_strip._strips import Strips
from cylshell_methods.general_strip._waves import Waves

_MOST_ROWS = 12


def tables(model: Model, solved: Solved, steps: list[Step]) -> list[Table]:
    return [_refinement(steps), _mesh(model), *_harmonics(model, solved)]


def _refinement(steps: list[Step]) -> Table:
    columns = ("functions", "degree", "along", "across", "unknowns", "iterations", "error estimate")
    note = (
        "Along and across count elements, strips or harmonics. Iterations are those spent on removing "
        "round-off. The answer is the line with the least estimate."
    )
    return Table("Refinement", columns, [(step.route.value, *step[1:]) for step in steps], note)


def _mesh(model: Model) -> Table:
    lines = {}
    if isinstance(model.span, Elements):
        lines["along the axis"] = model.span.nodes
    if isinstance(model.section, Strips):
        lines |= {f"across segment {i}": nodes for i, nodes in enumerate(model.section.nodes)}
    widths = {name: [b - a for a, b in pairwise(nodes)] for name, nodes in lines.items()}
    rows = [(name, len(sizes), min(sizes), max(sizes)) for name, sizes in widths.items()]
    note = "They grow geometrically away from supports, folds, stiffeners and the edges of loads."
    return Table("Elements", ("direction", "count", "shortest", "longest"), rows, note)


def _harmonics(model: Model, solved: Solved) -> list[Table]:
    if not isinstance(model.span, Elements):
        orders, axis, title = model.span.orders, 0, "Harmonics along the span"
    elif isinstance(model.section, Waves):
        orders, axis, title = model.section.orders, 2, "Harmonics across the section"
    else:
        return []
    local = solved.moved.sum(axis=1, keepdims=True)[model.numbers]
    work = np.moveaxis(local * model.local_forces(local), axis, 0).reshape(len(orders), -1).sum(axis=1)
    energy = np.bincount(orders, work) / (work.sum() or 1.0)
    largest = sorted(sorted(set(orders.tolist()), key=lambda order: -energy[order])[:_MOST_ROWS])
    rows = [(order, float(energy[order])) for order in largest]
    return [
        Table(
            title, ("harmonic", "share of the strain energy"), rows, "The largest, under all loads together."
        )
    ]
