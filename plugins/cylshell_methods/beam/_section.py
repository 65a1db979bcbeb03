"""The section's rigid modes, their rigidities and their shear flows. Vectors in its plane are y + i z.

The wall is a graph of segments, so open, closed, branched and multi-cell sections are all treated alike.
"""

from typing import NamedTuple

import numpy as np

from cylshell.numerics.beams import Panels
from cylshell.plugin import Complexes, Floats, Problem

# A mode with less than this share of the rigidity that its size suggests has none.
_NONE = 1e-10


class Mode(NamedTuple):
    """A movement `shift + i twist (y + i z)` of the section, and the axial `shape` that goes with it."""

    name: str
    shift: complex
    twist: float
    shape: Floats
    rigidity: float


class Section:
    """A shape is the axial movement of the nodes, then of the beams, then the beams' two slopes.

    `weights` holds the rigidity that goes with each of those entries, at x = 0.
    """

    def __init__(self, problem: Problem, order: int) -> None:
        self.problem, outline, band = problem, problem.outline, problem.bands[0]
        self.panels = panels = Panels.across(problem, order, problem.breaks)
        y, z = outline.position(panels.places)
        self.position, self.tangent = y + 1j * z, np.exp(-1j * outline.angle(panels.places))
        self.thickness = np.array(band.thicknesses)[panels.run, 0]
        self.stretch, self.shear_ratio = band.E * self.thickness, 1 / (2 * (1 + band.nu))
        self.nodes, self.last = len(y), np.flatnonzero(np.diff(panels.run, append=len(outline.segments)))
        self.starts, self.ends = np.array([(each.start_joint, each.end_joint) for each in outline.segments]).T
        self._lengths, joints = panels.at[self.last], np.eye(len(outline.joints))
        self._arriving, self._incidence = joints[self.ends], joints[self.ends] - joints[self.starts]
        self._conductance = self.stretch[self.last] / self._lengths
        self._spread = np.zeros_like(joints)
        self._spread[1:, 1:] = np.linalg.inv(
            (self._incidence.T * self._conductance @ self._incidence)[1:, 1:]
        )

        beams = problem.beams
        self.offsets = np.array([complex(*beam.offset) for beam in beams], dtype=complex)
        self.anchors = np.zeros((len(beams), self.nodes))
        self.anchors[range(len(beams)), [panels.node(beam.s, beam.segment) for beam in beams]] = 1
        sizes = [beam.E * getattr(beam, name) for name in ("area", "Iz", "Iy") for beam in beams]
        self.weights = np.concatenate([self.stretch * panels.weights, sizes])
        self.has_cells = len(outline.segments) >= len(outline.joints)
        self.in_valley = any(edge.kind == "valley" for edge in problem.edges)
        self._find_modes()

    def parts(self, shapes: Floats) -> list[Floats]:
        """The wall's, the beams' axial, the beams' sideways and the beams' vertical entries."""
        return np.split(shapes, self.nodes + len(self.offsets) * np.arange(3), axis=-1)

    def movement(self, mode: Mode) -> Complexes:
        return np.asarray(mode.shift + 1j * mode.twist * self.position)

    def shape_of(self, movement: Complexes, turn: Floats | float) -> tuple[Floats, Floats]:
        """The axial shape that shears the wall least, and the flow round the cells over G/E that is left."""
        run, swept = self.panels.run, self.panels.running((movement / self.tangent).real)
        joints = (swept[..., self.last] * self._conductance) @ self._incidence @ self._spread
        flow = (self._conductance * (swept[..., self.last] - joints @ self._incidence.T))[..., run]
        wall = joints[..., self.starts[run]] + swept - flow * self.panels.at / self.stretch
        anchored = movement @ self.anchors.T
        centres = anchored + 1j * (turn * np.ones(self.nodes)) @ self.anchors.T * self.offsets
        axial = wall @ self.anchors.T + (anchored * self.offsets.conj()).real
        return np.concatenate([wall, axial, centres.real, centres.imag], axis=-1), flow

    def shares(self, shapes: Floats) -> Floats:
        """How much of the axial mode and of each bending one a shape holds."""
        return np.stack([shapes @ (self.weights * m.shape) / m.rigidity for m in self.stressed], axis=-1)

    def flow(self, source: Floats) -> Floats:
        """The shear flow with q,s = -source that twists no cell."""
        panels = self.panels
        drop = panels.gathered(source)
        mean = panels.running(drop)[..., self.last] / self._lengths
        total = drop[..., self.last] + source[1][..., self.last]
        joints = (total @ self._arriving - mean @ self._incidence) @ self._spread
        return np.asarray((self._conductance * (joints @ self._incidence.T) + mean)[..., panels.run] - drop)

    def stress_source(self, shapes: Floats) -> Floats:
        """The axial forces of a strain of this shape, as a load on the nodes."""
        wall = self.parts(shapes)[0] * self.stretch
        return np.array([wall, self.parts(shapes * self.weights)[1] @ self.anchors])

    def carried(self, mode: Mode) -> tuple[Floats, Complexes, Floats]:
        """Under a unit shear or torque: the flow, and as loads on the nodes all the forces and couples."""
        if mode is self.cell_twist:
            flow, beams = self._circulation, np.zeros(len(self.offsets), dtype=complex)
        else:
            flow = self.flow(self.stress_source(mode.shape / mode.rigidity))
            _, axial, sideways, vertical = self.parts(mode.shape * self.weights / mode.rigidity)
            beams = sideways + 1j * vertical + axial * self.offsets
        couples = (self.offsets.conj() * beams).imag @ self.anchors
        return flow, np.array([flow * self.tangent, beams @ self.anchors]), np.array([0 * flow, couples])

    def without_torque(self, flows: Floats) -> Floats:
        if self.cell_twist is None:
            return flows
        levers = (self.movement(self.cell_twist) / self.tangent).real * self.panels.weights
        return np.asarray(flows - (flows @ levers)[..., None] * self._circulation)

    def _find_modes(self) -> None:
        """`stressed` starts with the axial mode. `slack` lists those that nothing resists."""
        level = np.zeros(len(self.weights))
        level[: self.nodes + len(self.offsets)] = 1
        self.stressed = [Mode("axial", 0, 0.0, level, float(self.weights @ level))]
        self.slack: list[Mode] = []
        self.cell_twist: Mode | None = None
        centres = np.concatenate([self.position, self.anchors @ self.position + self.offsets])
        self.centroid = complex(centres @ self.weights[: len(centres)] / self.stressed[0].rigidity)
        size = self.problem.outline.perimeter
        for name, direction in self._principal_directions().items():
            self._file(self._mode(name, direction, 0.0)[0], size)
        if self.in_valley:
            return
        mode, flow = self._mode("torsion", -1j * self.centroid, 1.0)
        if not self.has_cells:
            self._file(mode, size**2)
            return
        torque = float(flow * self.panels.weights @ (self.movement(mode) / self.tangent).real)
        self.cell_twist, self._circulation = mode._replace(rigidity=self.shear_ratio * torque), flow / torque

    def _principal_directions(self) -> dict[str, complex]:
        if self.in_valley:
            return {"vertical bending": 1j}
        y, z = (self._mode("", direction, 0.0)[0].shape for direction in (1, 1j))
        product, excess = y @ (self.weights * z), self.weights @ (y * y - z * z)
        skewed = abs(product) > 1e-12 * (self.weights @ (y * y + z * z))
        axis = np.exp(0.5j * np.arctan2(2 * product * np.copysign(1, excess), abs(excess))) if skewed else 1
        return {"vertical bending": complex(1j * axis), "sideways bending": complex(axis)}

    def _mode(self, name: str, shift: complex, twist: float) -> tuple[Mode, Floats]:
        """Less its share of the earlier modes, which moves the pole of a twist to the shear centre."""
        shape, flow = self.shape_of(shift + 1j * twist * self.position, twist)
        for share, earlier in zip(self.shares(shape), self.stressed, strict=True):
            shift, shape = shift - share * earlier.shift, shape - share * earlier.shape
        return Mode(name, shift, twist, shape, float(self.weights @ shape**2)), flow

    def _file(self, mode: Mode, lever: float) -> None:
        stiff = mode.rigidity > _NONE * self.stressed[0].rigidity * lever**2
        (self.stressed if stiff else self.slack).append(mode)
