"""A slice of unit length across the plates: its loads, and its forces and sag between the joints."""

from typing import NamedTuple

import numpy as np

from cylshell.numerics.beams import Panels
from cylshell.plugin import Floats, Problem
from cylshell_methods.hipped_plate._chain import Chain, Stage


class SlabLoad(NamedTuple):
    """Loads on the nodes, each (2, cases, nodes), in the directions of their plates."""

    in_plane: Floats
    normal: Floats
    couple: Floats


class Held(NamedTuple):
    """The slice on unyielding joints: simple-span reactions, fixed-end moments, and Y' at the joints."""

    simple: Floats
    fixed: Floats
    moments: Floats


class Slab:
    """Nodes lie on the wall. Each stands for the nearest point of its `plate`, a `fraction` across it."""

    def __init__(self, problem: Problem, chain: Chain, order: int) -> None:
        self.problem, self.chain = problem, chain
        walls = [i for i, plate in enumerate(chain.plates) if plate.beam is None]
        firsts = [chain.plates[i].first for i in walls]
        breaks = [
            _with_corners(marks, [s for segment, s in firsts if segment == number])
            for number, marks in enumerate(problem.breaks)
        ]
        self.panels = panels = Panels.across(problem, order, breaks)
        keys = [complex(*first) for first in firsts]
        self.plate = walls[0] + np.searchsorted(keys, panels.run + 1j * panels.middle) - 1
        self.member = np.equal.outer(np.arange(len(chain.plates)), self.plate).astype(float)
        self.width, tangent = chain.width[self.plate], chain.tangent[self.plate]
        y, z = problem.outline.position(panels.places)
        local = (y + 1j * z - chain.start[self.plate]) / tangent
        self.fraction = local.real / self.width
        # The wall's own tangent, as seen from the plate.
        self.skew = np.exp(-1j * problem.outline.angle(panels.places)) / tangent

    def loads(self) -> SlabLoad:
        """The cases run through the spans of the first loading, then of the second, and so on."""
        problem = self.problem
        # A span's load is uniform, but may come in parts, so it is read where no part starts or stops.
        stations, first = (
            np.array(problem.stations),
            [problem.stations.index(e.x or 0.0) for e in problem.ends[:-1]],
        )
        x = ((stations[:-1] + stations[1:]) / 2)[first]
        load = np.zeros((2, 4, len(problem.loadings), len(x), len(self.plate)))
        for number, loading in enumerate(problem.loadings):
            for term in loading:
                across = self.panels.load_across(problem.outline, term)
                load[:, :, number] += across[:, :, None] * term.along(x)[:, None]
        _, y, z, couple = load.reshape(2, 4, -1, len(self.plate)).swapaxes(0, 1)
        local = (y + 1j * z) / self.chain.tangent[self.plate]
        return SlabLoad(local.real, local.imag, couple)

    def without_arch_action(self, load: SlabLoad) -> SlabLoad:
        """Skjelbreia's rule for barrels: an arc takes spread load to the polygon's joints without bending."""
        arched = np.array([plate.on_arc for plate in self.chain.plates])
        arched[[0, -1]] = False
        kept = np.array([~arched[self.plate], np.ones(len(self.plate))])[:, None]
        return SlabLoad(*(part * kept for part in load))

    def totals(self, load: Floats) -> Floats:
        return np.asarray(self.member @ self.panels.lumped(load).T)

    def held(self, load: SlabLoad) -> Held:
        r, h, (_, force, couple) = self.fraction, self.width, load
        far = self.totals(force * r + couple / h)
        simple = np.array([self.totals(force) - far, far])
        fixed = np.array(
            [
                self.totals(force * h * r * (1 - r) ** 2 + couple * (1 - r) * (1 - 3 * r)),
                self.totals(force * h * r**2 * (1 - r) + couple * r * (2 - 3 * r)),
            ]
        )
        return Held(simple, fixed, self.chain.slab_moments(fixed, self.cantilevers(simple)))

    def cantilevers(self, simple: Floats) -> Floats:
        return np.array([simple[0, 0] * self.chain.width[0], simple[1, -1] * self.chain.width[-1]])

    def at_nodes(self, values: Floats) -> Floats:
        """From (plates, cases) to (cases, nodes)."""
        return values[self.plate].T

    def between(self, start: Floats, end: Floats) -> Floats:
        return np.asarray(self.at_nodes(start) * (1 - self.fraction) + self.at_nodes(end) * self.fraction)

    def running(self, values: Floats) -> Floats:
        """The integral along each plate from its start."""
        return self.panels.running(values * self.skew.real, self.plate)

    def loaded_bending(self, load: SlabLoad) -> tuple[Floats, Floats]:
        """Ms and Qs of the slice on unyielding joints."""
        held = self.held(load)
        shear = self.at_nodes(self.chain.slab_shears(held.moments) - held.simple[0])
        shear = shear + self.panels.gathered(load.normal, self.plate)
        turning = self.panels.gathered(load.couple, self.plate)
        return self.at_nodes(held.moments[:-1]) + self.running(shear) - turning, shear

    def sag(self, moment: Floats) -> tuple[Floats, Floats]:
        """The deflection from each plate's chord, and its slope."""
        curvature = moment / self.chain.slab_rigidity[self.plate]
        closing = (curvature * (1 - self.fraction) * self.skew.real * self.panels.weights) @ self.member.T
        slope = self.running(curvature) - closing[..., self.plate]
        return self.running(slope), slope

    def movement(self, deflections: Floats, moment: Floats) -> tuple[Floats, Floats]:
        """v and w, given the plates' deflections in their planes and the slab's moment."""
        chain, (sag, slope) = self.chain, self.sag(moment)
        start, end = chain.joint_movements(deflections)
        turn = (end - start) / chain.width[:, None]
        # Two plates alone have nothing to fix their joint's rotation; their loads balance about it.
        has_inner = len(chain.plates) > 2
        if chain.plates[0].beam is None:
            root = np.searchsorted(self.plate, 1)
            own = has_inner * (turn[1] + slope[:, root % len(self.plate)]) - slope[:, root - 1]
            start[0] = end[0] - own * chain.width[0]
        if chain.plates[-1].beam is None:
            root = np.searchsorted(self.plate, len(chain.plates) - 1)
            own = has_inner * (turn[-2] + slope[:, root - 1]) - slope[:, root]
            end[-1] = start[-1] + own * chain.width[-1]
        moved = (self.at_nodes(deflections) + 1j * (self.between(start, end) + sag)) / self.skew
        return moved.real, moved.imag

    def membrane(
        self, stage: Stage, shear: Floats, in_plane: Floats | float
    ) -> tuple[Floats, Floats, Floats]:
        """Nx, Ns and Nxs, per unit of the span's moment, load and shear. `shear` is the slab's own Qs."""
        r, chain = self.fraction, self.chain
        flow = self.between(stage.shears[:-1], stage.shears[1:])
        flow = flow + 6 * self.at_nodes(stage.equivalent) / self.width * r * (1 - r)
        along = self.between(*chain.edge_stresses(stage)) * chain.thickness[self.plate]
        across = self.running(flow) - self.at_nodes(stage.at_start) - in_plane
        return along, across * self.skew.real - shear * self.skew.imag, flow


def _with_corners(marks: tuple[float, ...], corners: list[float]) -> list[float]:
    """A load that stops at a corner, but for round-off, must leave no sliver beside it."""
    apart = [s for s in corners if min(abs(s - mark) for mark in marks) > 1e-12 * marks[-1]]
    return sorted([*marks, *apart])
