"""The procedure's results as fields: each a sum of shapes along the span times shapes across the section."""

from collections.abc import Mapping, Sequence
from typing import Any

import numpy as np

from cylshell.numerics.beams import solve_twice
from cylshell.plugin import BEAM_FORCES, METHOD_FIELDS, Floats, Places, Problem, Response, Table
from cylshell_methods.hipped_plate import _second_order
from cylshell_methods.hipped_plate._chain import Chain
from cylshell_methods.hipped_plate._doubts import doubts
from cylshell_methods.hipped_plate._plates import plates_of
from cylshell_methods.hipped_plate._procedure import Procedure

_GIVEN = ("u", "v", "w", "Nx", "Ns", "Nxs", "Ms", "Qs")
_ROWS = [METHOD_FIELDS.index(name) for name in _GIVEN]
_W, _NS, _MS, _QS = (_GIVEN.index(name) for name in ("w", "Ns", "Ms", "Qs"))


def solve(problem: Problem, options: Mapping[str, Any]) -> Response:
    chain = Chain(plates_of(problem, options["facet_angle"]), problem.bands[0].nu)

    def at_order(order: int) -> PlateResponse:
        procedure = Procedure(problem, chain, order, hinged=options["hinged"])
        return PlateResponse(procedure, second_order=options["second_order"])

    response = solve_twice(problem, at_order)
    response.warnings = list(doubts(response.procedure))
    return response


class PlateResponse(Response):
    centred = True

    def __init__(self, procedure: Procedure, *, second_order: bool) -> None:
        self.procedure, self.second_order = procedure, second_order
        self.error_estimate = 10 * procedure.round_off
        spans, beam = procedure.spans, procedure.spans.beam
        # The slab bends with the load on its own span, and with the deflection (eq. 100).
        slab = np.concatenate([spans.load[: spans.count], beam.deflection[: spans.count]])
        self._along = np.array([beam.turn, slab, slab, beam.moment, spans.load, beam.shear, slab, slab])
        self._across = self._paired(*_shapes_across(procedure))
        if second_order:
            edges = [end.x or 0.0 for end in procedure.problem.ends]
            x = np.array([*spans.middles, *edges[:-1], *np.nextafter(edges[1:], 0)])
            _second_order.check_stable(procedure.slab, self.slices(x)[_NS])

    def evaluate(self, x: Floats, places: Places) -> Floats:
        panels = self.procedure.slab.panels
        fields = np.zeros((len(METHOD_FIELDS), self._across.shape[1], len(x), len(places.s)))
        if self.second_order:
            slices = self.slices(x)
            slices[[_W, _MS, _QS]] += _second_order.added(self.procedure.slab, slices[_NS], slices[_MS])
            fields[_ROWS, 0] = panels.read(slices, places.s, places.segment)
        else:
            fields[_ROWS] = self._at(x)[:, None] @ panels.read(self._across, places.s, places.segment)
        return fields

    def slices(self, x: Floats) -> Floats:
        """The first loading's first-order fields at the slab's nodes."""
        return np.asarray(self._at(x) @ self._across[:, 0])

    def beam_forces(self, beam: int, x: Floats) -> Floats:
        procedure = self.procedure
        plate = next(i for i, each in enumerate(procedure.chain.plates) if each.beam == beam)
        direct, bending, _ = self._plate_forces()[..., plate]
        sagging = -procedure.chain.tangent[plate].imag * bending
        spans, dz = procedure.spans, procedure.problem.beams[beam].offset[1]
        moment, shear = spans.panels.read(np.array([spans.beam.moment, spans.beam.shear]), x)
        forces = {"N": direct @ moment, "My": sagging @ moment, "Vz": (sagging - dz * direct) @ shear}
        return np.array([forces.get(name, np.zeros_like(forces["N"])) for name in BEAM_FORCES])

    def reactions(self) -> Mapping[str, Floats]:
        """The sum of each plate's direct force, moment and shear at a support."""
        chain, problem = self.procedure.chain, self.procedure.problem
        direct, bending, shear = self._plate_forces()
        centre = chain.start + chain.tangent * chain.width / 2
        fixing, propping = self.procedure.spans.beam.reactions
        thrust, lever = direct.sum(axis=-1) @ fixing, (direct @ centre + bending @ chain.tangent) @ fixing
        force, torque = (
            shear @ chain.tangent @ propping,
            shear @ (centre.conj() * chain.tangent).imag @ propping,
        )
        turning = lever - force * np.array([end.x for end in problem.ends], dtype=float)
        six = np.stack([thrust, force.real, force.imag, torque, turning.imag, -turning.real], axis=-1)
        return {end.name: six[:, i] for i, end in enumerate(problem.ends)}

    def explain(self) -> Sequence[Table]:
        from cylshell_methods.hipped_plate._explain import second_order_table, tables

        shown = list(tables(self.procedure))
        if self.second_order:
            slices = self.slices(self.procedure.spans.middles)
            shown.append(second_order_table(self.procedure.slab, slices[_NS], slices[_MS]))
        return shown

    def _at(self, x: Floats) -> Floats:
        return self.procedure.spans.panels.read(self._along, x).swapaxes(1, 2)

    def _paired(self, first: Floats, second: Floats) -> Floats:
        """From two (rows, cases, columns) to (rows, loadings, shapes along the span, columns)."""
        shape = (len(first), -1, self.procedure.spans.count, first.shape[-1])
        return np.concatenate([first.reshape(shape), second.reshape(shape)], axis=2)

    def _plate_forces(self) -> Floats:
        """Each plate's N and M per unit of a span's moment, and its shear per unit of the span's."""
        stages = (self.procedure.applied, self.procedure.correction)
        return self._paired(
            *(np.array([-np.diff(each.shears, axis=0).T, each.equivalent.T, each.loads.T]) for each in stages)
        )


def _shapes_across(procedure: Procedure) -> tuple[Floats, Floats]:
    """The fields of `_GIVEN` that go with the first, and with the second, of their shapes along a span."""
    slab, chain, load = procedure.slab, procedure.chain, procedure.load
    stretch = (chain.modulus * chain.thickness)[slab.plate]

    moment, shear = slab.loaded_bending(slab.without_arch_action(load))
    in_plane = slab.panels.gathered(load.in_plane, slab.plate)
    forces = slab.membrane(procedure.applied, slab.loaded_bending(load)[1], in_plane)
    moved = slab.movement(np.zeros_like(procedure.deflections), moment)
    first = np.array([forces[0] / stretch, *moved, *forces, moment, shear])

    turning = procedure.turning_moments
    moment, shear = slab.between(turning[:-1], turning[1:]), slab.at_nodes(chain.slab_shears(turning))
    forces = slab.membrane(procedure.correction, slab.at_nodes(chain.slab_shears(procedure.corrections)), 0.0)
    moved = slab.movement(procedure.deflections, moment)
    return first, np.array([forces[0] / stretch, *moved, *forces, moment, shear])
