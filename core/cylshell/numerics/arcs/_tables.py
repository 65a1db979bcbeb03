"""The working of the first harmonics, in the real constants that a hand calculation uses."""

import math
from collections.abc import Iterator

import numpy as np

from cylshell.numerics.arcs._across import Arc, Profile
from cylshell.numerics.arcs._along import Harmonics
from cylshell.numerics.arcs._edges import Edge
from cylshell.numerics.arcs._loads import Pattern
from cylshell.numerics.arcs._theory import ArcTheory
from cylshell.plugin import Complexes, Floats, Problem, Table

_SHOWN = 5
_CONSTANTS = [f"C{i}" for i in range(1, 9)]
_MOVEMENTS = ("u", "v", "w", "rotation")
_FORCES = ("x forces", "s forces", "n forces", "moments")


def working(
    problem: Problem, theory: ArcTheory, patterns: list[Pattern], harmonics: Harmonics
) -> Iterator[Table]:
    arc = Arc(problem, theory, harmonics.k[:_SHOWN])
    count = len(problem.loadings)
    constants = np.zeros((count, _SHOWN, 8), dtype=complex)
    unheld, loads = np.zeros((count, 2, _SHOWN, 8)), np.zeros((count, 2, _SHOWN, 4))
    for pattern in patterns:
        profile, sizes = Profile(arc, pattern), pattern.coefficients(arc.k, problem.length)[:, None]
        constants[pattern.loading] += sizes * profile.constants
        unheld[pattern.loading] += sizes * profile.unheld.real
        loads[pattern.loading] += sizes * profile.edge_loads[:, None]
    bases = [_real_basis(arc, m) for m in range(_SHOWN)]
    yield _roots(arc)
    # A load that is odd about midspan has no first harmonic.
    leading = np.abs(unheld).max(axis=(0, 1, 3)) + np.abs(loads).max(axis=(0, 1, 3))
    m = int(np.argmax(leading > 1e-9 * leading.max()))
    yield _equations(arc, m, bases[m], unheld[:, :, m], loads[:, :, m])
    yield _constants(arc, bases, constants)
    yield Table(
        "The series along the span",
        ("harmonics summed", "samples of the tail", "highest order sampled"),
        [(harmonics.last, len(harmonics.fine.orders), round(harmonics.fine.orders[-1]))],
        "Higher harmonics are summed in closed form, from a fit to the samples.",
    )


def _distinct(roots: Complexes) -> list[tuple[int, int | None]]:
    """Each real root alone, and each complex one with its conjugate; the fastest to die comes first."""
    order = np.argsort(roots.real).tolist()
    is_real = np.abs(roots.imag) < 1e-9 * np.abs(roots)
    return [
        (i, None if is_real[i] else int(np.abs(roots - roots[i].conjugate()).argmin()))
        for i in order
        if is_real[i] or roots[i].imag > 0
    ]


def _real_basis(arc: Arc, m: int) -> Complexes:
    """Column j holds the sizes of the complex waves that make up the real wave of constant j."""
    unit = np.diag(1 / arc.sizes[m]).astype(complex)
    columns = []
    for i, j in _distinct(arc.roots[m]):
        columns += [unit[i]] if j is None else [(unit[i] + unit[j]) / 2, (unit[i] - unit[j]) / 2j]
    return np.kron(np.eye(2), np.array(columns).T).astype(complex)


def _roots(arc: Arc) -> Table:
    radius = arc.problem.outline.radius or math.nan
    rows = [
        (m + 1, arc.k[m] * radius, -root.real, 0.0 if j is None else root.imag)
        for m in range(_SHOWN)
        for i, j in _distinct(arc.roots[m])
        for root in [arc.roots[m, i] * radius]
    ]
    note = "The roots are ±gamma ± i beta, per radian. Harmonic m has lambda = m pi R / L."
    return Table("Roots of the characteristic equation", ("m", "lambda", "gamma", "beta"), rows, note)


def _equations(arc: Arc, m: int, basis: Complexes, unheld: Floats, loads: Floats) -> Table:
    # The last axis holds the eight waves, then what each loading brings.
    ends = np.concatenate([(arc.ends[:, m] @ basis).real, unheld.transpose(1, 2, 0)], axis=2)
    applied = np.concatenate([np.zeros((2, 4, 8)), loads.transpose(1, 2, 0)], axis=2)
    if arc.problem.outline.closed:
        gaps = ends[1] - ends[0]
        gaps[4:] -= applied.sum(axis=0)
        names = [f"{name} agrees" for name in _MOVEMENTS] + [f"{name} balance" for name in _FORCES]
        equations = list(zip(names, gaps, strict=True))
    else:
        edges = zip(arc.equations.edges, ends, applied, strict=True)
        equations = [row for edge, end, load in edges for row in _at_edge(edge, m, end, load)]
    count = len(loads)
    sides = ["right side"] if count == 1 else [f"load case {i + 1}" for i in range(count)]
    return Table(
        f"Equations at the {'crown' if arc.problem.outline.closed else 'edges'}, m = {m + 1}",
        ("condition", *_CONSTANTS, *sides),
        [(name, *row[:8].tolist(), *(0.0 - row[8:]).tolist()) for name, row in equations],
        "The right side holds the particular solution and the loads on the edge. "
        "Each balance includes the edge's beams and springs.",
    )


def _at_edge(edge: Edge, m: int, end: Floats, applied: Floats) -> Iterator[tuple[str, Floats]]:
    stiffness = edge.strains[m].T * edge.rigidities @ edge.strains[m]
    forces = edge.outward * end[4:] + stiffness @ end[:4] - applied
    directions, moves, balances = np.eye(4), list(_MOVEMENTS), list(_FORCES)
    if edge.support.kind in ("wall", "valley"):
        cos, sin = math.cos(edge.angle), math.sin(edge.angle)
        directions[1:3, 1:3] = [[cos, sin], [-sin, cos]]
        moves[1:3], balances[1:3] = ("uy", "uz"), ("y forces", "z forces")
    for direction, move, balance in zip(directions, moves, balances, strict=True):
        if np.linalg.norm(direction @ edge.free) < 0.5:
            yield f"{edge.support.name}: {move} = 0", direction @ end[:4]
        else:
            yield f"{edge.support.name}: {balance} balance", direction @ forces


def _constants(arc: Arc, bases: list[Complexes], constants: Complexes) -> Table:
    several = len(constants) > 1
    rows = [
        (*[number + 1] * several, m + 1, *np.linalg.solve(bases[m], each[m]).real.tolist())
        for number, each in enumerate(constants)
        for m in range(_SHOWN)
        if np.abs(each[m]).max() > 1e-12 * np.abs(each).max()
    ]
    origins = ("clockwise from the crown", "anticlockwise")
    first, second = origins if arc.problem.outline.closed else ("from the left edge", "from the right")
    return Table(
        f"Constants of {arc.theory.unknown}",
        (*["load case"] * several, "m", *_CONSTANTS),
        rows,
        "Root by root, C1 to C4 multiply exp(-gamma a) cos(beta a) and exp(-gamma a) sin(beta a), "
        f"where a is the angle {first}; C5 to C8 likewise {second}. A real root has one constant.",
    )
