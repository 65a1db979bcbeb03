"""Each of the section's modes is a continuous beam of its own."""

from collections.abc import Mapping, Sequence
from functools import cached_property

import numpy as np

from cylshell.numerics.beams import Beam, Panels, solve_beam, solve_twice
from cylshell.plugin import METHOD_FIELDS, Floats, Places, Problem, Response, Table
from cylshell_methods.beam._loads import Loads
from cylshell_methods.beam._section import Mode, Section
from cylshell_methods.beam._slice import Slice, solve_slice


def solve(problem: Problem) -> Response:
    return solve_twice(problem, lambda order: BeamResponse(problem, order))


class BeamResponse(Response):
    """Each of `spans` is the answer for one of `modes`, its movements times that mode's rigidity."""

    def __init__(self, problem: Problem, order: int) -> None:
        self.problem, self.error_estimate = problem, 0.0
        self.section, self.axis = Section(problem, order), Panels.along(problem, order)
        self.loads = Loads(self.section, self.axis)
        # Courses scale every rigidity alike.
        self.flexibility = np.ones(len(self.axis.at))
        for band in problem.bands:
            inside = (band.start < self.axis.middle) & (self.axis.middle < band.end)
            self.flexibility[inside] = self.section.stretch[0] / (
                band.E * band.thickness(0, self.axis.at[inside])
            )
        self.modes = [*self.section.stressed, *filter(None, [self.section.cell_twist])]
        self.spans = [self._along(mode) for mode in self.modes]
        self._products = self._factors()

    @cached_property
    def slice(self) -> Slice:
        return solve_slice(self.section, self.loads)

    def evaluate(self, x: Floats, places: Places) -> Floats:
        fields = np.zeros((len(METHOD_FIELDS), len(self.problem.loadings), len(x), len(places.s)))
        for name, (along, across) in self._products.items():
            across = self.section.panels.read(across, places.s, places.segment)
            fields[METHOD_FIELDS.index(name)] = self.axis.read(along, x).swapaxes(1, 2) @ across
        return fields

    def beam_forces(self, beam: int, x: Floats) -> Floats:
        section, (dy, dz) = self.section, self.problem.beams[beam].offset
        shares = np.array([mode.shape * section.weights / mode.rigidity for mode in section.stressed])
        moments = np.stack([span.moment for span in self.spans[: len(shares)]], axis=1)
        direct, sideways, vertical = (part[:, beam] @ moments for part in section.parts(shares)[1:])
        shears = self.axis.slope(np.array([-sideways - dy * direct, -vertical - dz * direct]))
        return self.axis.read(np.array([direct, -vertical, -sideways, 0 * direct, *shears]), x)

    def reactions(self) -> Mapping[str, Floats]:
        """The resultants of each mode's stresses and shear flow, times its jumps at the supports."""
        section, problem = self.section, self.problem
        totals = np.zeros((len(problem.ends), len(problem.loadings), 6))
        x = np.array([end.x for end in problem.ends], dtype=float)[:, None]
        for mode, span in zip(self.modes, self.spans, strict=True):
            fixing, propping = span.reactions.swapaxes(1, 2)
            wall, axial, sideways, vertical = section.parts(mode.shape * section.weights / mode.rigidity)
            centres = section.anchors @ section.position + section.offsets
            lever = wall @ section.position + axial @ centres + (sideways + 1j * vertical).sum()
            force, couple = (section.panels.lumped(load) for load in section.carried(mode)[1:])
            torque = ((section.position.conj() * force).imag + couple).sum()
            totals += _six(
                fixing * (wall.sum() + axial.sum()),
                propping * force.sum(),
                propping * torque,
                fixing * lever - propping * force.sum() * x,
            )
        found = {end.name: total for end, total in zip(problem.ends, totals, strict=True)}
        if section.in_valley:
            found |= {"left": self._on_valley(0), "right": self._on_valley(problem.outline.chain)}
        return found

    def explain(self) -> Sequence[Table]:
        from cylshell_methods.beam._explain import tables

        return list(tables(self))

    def _on_valley(self, joint: int) -> Floats:
        thrust, _, couple = self.slice.support[:, joint].T
        lumps, height = self.axis.lumped(self.loads.along), self.problem.outline.joints[joint][1]
        total, lever = lumps.sum(axis=1), lumps @ self.axis.at
        each = _six(0 * total, thrust * total, (couple - height * thrust) * total, -thrust * lever)
        return np.asarray(self.loads.owner @ each)

    def _along(self, mode: Mode) -> Beam:
        is_twisted = mode is self.section.cell_twist
        pull, push = self.loads.pull(mode) * (not is_twisted), self.loads.push(mode)
        return solve_beam(
            self.axis,
            self.problem.ends,
            np.stack([self.loads.summed(pull), self.loads.summed(push)], axis=1),
            coupling=0.0 if is_twisted or mode is self.modes[0] else 1.0,
            flexibility=self.flexibility,
            shear_flexibility=self.flexibility if is_twisted or mode is self.modes[0] else 0.0,
        )

    def _factors(self) -> dict[str, tuple[Floats, Floats]]:
        """Each field as (loadings, parts, nodes along) and (parts, nodes across)."""
        section = self.section
        moment, shear, turn, deflection = np.stack([span[:4] for span in self.spans], axis=2)
        axial = np.array([section.parts(mode.shape)[0] / mode.rigidity for mode in self.modes])
        moved = np.array([section.movement(mode) / mode.rigidity for mode in self.modes]) / section.tangent
        flows = np.array([section.carried(mode)[0] for mode in self.modes])
        pulled = self.loads.axial.any(axis=(0, 2))
        spread = self.loads.owner[:, pulled, None] * self.loads.along[0, pulled]
        return {
            "u": (turn, axial),
            "v": (deflection, moved.real),
            "w": (deflection, moved.imag),
            "Nx": (moment, axial * section.stretch),
            "Nxs": (np.concatenate([shear, spread], axis=1), np.concatenate([flows, self.spreading[pulled]])),
        }

    @cached_property
    def spreading(self) -> Floats:
        """The flow that takes each term's axial load from where it acts to where plane sections carry it."""
        section = self.section
        strains = sum(
            np.outer(self.loads.pull(mode), mode.shape / mode.rigidity) for mode in section.stressed
        )
        return section.without_torque(
            section.flow(self.loads.axial - section.stress_source(np.asarray(strains)))
        )


def _six(axial: Floats, force: Floats, torque: Floats, lever: Floats) -> Floats:
    """`force` is Fy + i Fz, and `lever` is -Mz + i My."""
    return np.stack([axial, force.real, force.imag, torque, lever.imag, -lever.real], axis=-1)
