"""The movement of least energy, as fields."""

from collections.abc import Mapping, Sequence

import numpy as np

from cylshell.numerics.beams import Panels, solve_twice
from cylshell.plugin import METHOD_FIELDS, Floats, Places, Problem, Response, Table
from cylshell_methods.inextensional._strain_free import CURVATURE, TURN, Movements, U, V, W, graded_breaks


def solve(problem: Problem) -> Response:
    return solve_twice(problem, lambda order: BendingResponse(problem, order))


class BendingResponse(Response):
    """`even` and `sloping` are the shapes of d0 and d1, each (u, v, w, turn, curvature; loadings, nodes).

    `gross` is the sum of the sizes of each loading's forces.
    """

    def __init__(self, problem: Problem, order: int) -> None:
        self.problem, self.error_estimate = problem, 0.0
        self.panels = Panels.across(problem, order, [graded_breaks(problem)])
        self.rigidity = float(problem.bands[0].rigidity(0, 0.0)[4, 4])
        self._movements = Movements(problem, self.panels)
        size, length = problem.outline.perimeter, problem.length
        total, tilting = self._loads()
        self.gross = np.abs(total).sum(axis=(0, 2)) + np.abs(tilting).sum(axis=(0, 2)) / length

        # The basis measures lengths by the perimeter, and these are the units of its five rows.
        units = size ** np.array([2.0, 1, 1, 0, -1])[:, None, None]
        self.parts, shapes = [], []
        for loads, extent, lever in ((total, length, 1.0), (tilting, length**3 / 12, length)):
            part = self._movements.least_energy(loads, sloping=loads is tilting)
            # A load that does no work, such as pressure in a tube, must give zero and not round-off.
            works = np.abs(part.shape[CURVATURE]).max(axis=1) > 1e-10 * self.gross * lever
            shapes.append(part.shape * works[:, None] * units * size**2 / (self.rigidity * extent))
            self.parts.append(part)
        self.even, self.sloping = shapes
        self._steady, self._growing = self._fields()

    def evaluate(self, x: Floats, places: Places) -> Floats:
        steady, growing = (
            self.panels.read(part, places.s)[:, :, None] for part in (self._steady, self._growing)
        )
        return np.asarray(steady + growing * (x - self.problem.length / 2)[:, None])

    def reactions(self) -> Mapping[str, Floats]:
        """The forces that hold the edges, as multipliers of the conditions there."""
        problem, found = self.problem, {}
        for i, edge in enumerate(problem.edges):
            total, tilting = (
                part.holding
                @ np.array(
                    [row * (at == i) for at, row in self._movements.conditions(sloping=sloping)]
                ).reshape(-1, 4)
                for part, sloping in zip(self.parts, (False, True), strict=True)
            )
            size, at, tangent = (
                problem.outline.perimeter,
                complex(*problem.outline.joints[i]),
                self._movements.tangent[-i],
            )
            force, axial = (total[:, V] + 1j * total[:, W]) * tangent, tilting[:, U] / size
            lever = axial * at - force * problem.length / 2 - (tilting[:, V] + 1j * tilting[:, W]) * tangent
            torque = total[:, TURN] * size + (at.conjugate() * force).imag
            found[edge.name] = np.stack(
                [axial, force.real, force.imag, torque, lever.imag, -lever.real], axis=-1
            )
        return found

    def explain(self) -> Sequence[Table]:
        from cylshell_methods.inextensional._explain import tables

        return list(tables(self))

    def _loads(self) -> Floats:
        """Lumped on the nodes: their totals along the axis, and their moments about the middle."""
        problem, axis = self.problem, Panels([self.problem.stations], 4)
        loads = np.zeros((2, 4, len(problem.loadings), len(self.panels.at)))
        for number, loading in enumerate(problem.loadings):
            for term in loading:
                along = axis.lumped(axis.load_along(term.along))
                _, y, z, couple = self.panels.lumped(self.panels.load_across(problem.outline, term))
                local = (y + 1j * z) / self._movements.tangent
                across = np.array([local.real, local.imag, couple / problem.outline.perimeter])
                loads[:, 1:, number] += np.multiply.outer(
                    [along.sum(), along @ (axis.at - problem.length / 2)], across
                )
        return loads

    def _fields(self) -> Floats:
        """Their values at the middle, and their slopes along the axis."""
        nu, rigidity, rows = self.problem.bands[0].nu, self.rigidity, []
        for shape in (self.even, self.sloping):
            moment = rigidity * shape[CURVATURE]
            rows.append(
                {
                    "v": shape[V],
                    "w": shape[W],
                    "Mx": nu * moment,
                    "Ms": moment,
                    "Qs": self.panels.slope(moment),
                }
            )
        rows[0] |= {
            "u": self.sloping[U],
            "Mxs": (1 - nu) * rigidity * self.sloping[TURN],
            "Qx": rows[1]["Ms"],
        }
        return np.array([[row.get(name, 0 * row["v"]) for name in METHOD_FIELDS] for row in rows])
