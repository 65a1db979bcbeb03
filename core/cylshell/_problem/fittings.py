"""From a case's supports, beams and rings to what a method meets."""

import math
from typing import TYPE_CHECKING

import numpy as np

from cylshell._errors import CaseError, within
from cylshell._model.stiffeners import Beam
from cylshell._model.supports import Edges
from cylshell._problem.frame import Frame
from cylshell._problem.members import Hoop, Movement, Stringer, Support
from cylshell._problem.outline import Outline
from cylshell._problem.section import rectangle_torsion

if TYPE_CHECKING:
    from cylshell._model.case import Case

_END_HOLDS = {
    "diaphragm": ("s", "n"),
    "pinned": ("x", "s", "n"),
    "clamped": ("x", "s", "n", "rotation"),
    "free": (),
    "symmetry": ("x", "rotation"),
}
_EDGE_HOLDS = {**_END_HOLDS, "diaphragm": ("x", "n"), "wall": ("z",), "valley": ("y", "rotation")}


def _movements(angle: float) -> dict[str, Movement]:
    cos, sin = math.cos(angle), math.sin(angle)
    return {
        "x": (1.0, 0.0, 0.0, 0.0),
        "y": (0.0, cos, sin, 0.0),
        "z": (0.0, -sin, cos, 0.0),
        "s": (0.0, 1.0, 0.0, 0.0),
        "n": (0.0, 0.0, 1.0, 0.0),
        "rotation": (0.0, 0.0, 0.0, 1.0),
    }


def _holds(
    case: "Case", name: str, words: tuple[str, ...], angle: float
) -> tuple[tuple[Movement, ...], tuple[tuple[Movement, float], ...]]:
    movements = _movements(angle)
    fixed = tuple(movements[word] for word in words)
    springs = []
    for i, spring in enumerate(case.springs):
        for word, movement in movements.items() if spring.at == name else ():
            if stiffness := getattr(spring, word):
                if sum(float(np.dot(movement, held)) ** 2 for held in fixed) > 1 - 1e-12:
                    raise CaseError(
                        f"spring[{i}].{word}", f"would do nothing: the {name} support already holds that"
                    )
                springs.append((movement, stiffness))
    return fixed, tuple(springs)


def ends_of(case: "Case", stations: list[float]) -> tuple[Support, ...]:
    inner = len(stations) - 2
    names = ["start", *(f"diaphragm {i + 1}" for i in range(inner)), "end"]
    kinds = [case.span.start, *["diaphragm"] * inner, case.span.end]
    return tuple(
        Support(name, kind, *_holds(case, name, _END_HOLDS[kind], 0.0), x=x)
        for name, kind, x in zip(names, kinds, stations, strict=True)
    )


def edge_place(outline: Outline, name: str, key: str) -> tuple[int, float]:
    if outline.closed:
        raise CaseError(key, "a closed section has no edges")
    return (0, 0.0) if name == "left" else (outline.chain - 1, outline.segments[outline.chain - 1].length)


def edges_of(case: "Case", outline: Outline) -> tuple[Support, ...]:
    for i, spring in enumerate(case.springs):
        if spring.at in ("left", "right"):
            edge_place(outline, spring.at, f"spring[{i}].at")
    if outline.closed and case.edges is None:
        return ()
    edges, supports = case.edges or Edges(), []
    for name, kind in (("left", edges.left), ("right", edges.right)):
        segment, s = edge_place(outline, name, "edges")
        holds = _holds(case, name, _EDGE_HOLDS[kind], float(outline.segments[segment].angle(s)))
        supports.append(Support(name, kind, *holds, segment=segment, s=s))
    return tuple(supports)


def beams_of(case: "Case", outline: Outline, edges: tuple[Support, ...]) -> list[tuple[Stringer, Beam]]:
    edge_joints = {"left": 0, "right": outline.chain}
    valleys = [edge_joints[edge.name] for edge in edges if edge.kind == "valley"]
    made = []
    for i, beam in enumerate(case.beams):
        with within(f"beam[{i}]"):
            if beam.edge is not None:
                edge_place(outline, "left", "edge")
                joints = [joint for name, joint in edge_joints.items() if beam.edge in (name, "both")]
            elif (beam.joint or 0) >= len(outline.joints):
                raise CaseError(
                    "joint", f"there is no joint {beam.joint}; they run from 0 to {len(outline.joints) - 1}"
                )
            else:
                joints = [beam.joint or 0]
            made += [(_stringer(case, outline, beam, f"beam[{i}]", j, j in valleys), beam) for j in joints]
    return made


def _stringer(
    case: "Case", outline: Outline, beam: Beam, source: str, joint: int, in_valley: bool
) -> Stringer:
    rectangle, offset = None, beam.offset or (0.0, 0.0)
    area, iy, iz, torsion = (value or 0.0 for value in (beam.area, beam.Iy, beam.Iz, beam.J))
    if beam.width and beam.depth:
        rectangle, offset = (beam.width, beam.depth), beam.offset or (0.0, -beam.depth / 2)
        area, torsion = beam.width * beam.depth, rectangle_torsion(beam.width, beam.depth)
        iy, iz = area * beam.depth**2 / 12, area * beam.width**2 / 12
    if in_valley and offset[0]:
        raise CaseError("offset", "a valley beam lies in the mirror plane, so dy must be 0")
    share, modulus = 0.5 if in_valley else 1.0, beam.E or case.material.E
    segment, s = min(outline.ends_at(joint), key=lambda end: end[0] >= outline.chain)
    shear = modulus / (2 * (1 + case.material.nu))
    sizes = (share * area, share * iy, share * iz, share * torsion)
    return Stringer(
        source, joint, segment, s, modulus, shear, *sizes, (offset[0], offset[1]), share, rectangle
    )


def rings_of(case: "Case", frame: Frame) -> list[tuple[Hoop, float | None]]:
    """Each with its own unit weight, if it has one."""
    made: list[tuple[Hoop, float | None]] = []
    for i, ring in enumerate(case.rings):
        source, modulus = f"ring[{i}]", ring.E or case.material.E
        if any(1 + ring.offset * segment.curvature <= 1e-6 for segment in frame.outline.segments):
            raise CaseError(
                f"{source}.offset", f"{ring.offset:g} puts the ring at or beyond the centre of the arc"
            )
        stations = [frame.axis.mark(x, f"{source}.x") for x in np.atleast_1d(ring.x).tolist()]
        if len(set(stations)) < len(stations):
            raise CaseError(f"{source}.x", "names a place twice")
        if len(made) + len(stations) > 2 * len(frame.axis.marks) + 100:
            raise CaseError(f"{source}.x", "stacks too many rings at the same places")
        sizes = (
            modulus,
            modulus / (2 * (1 + case.material.nu)),
            ring.area,
            ring.I,
            ring.I_out,
            ring.J,
            ring.Cw,
        )
        made += [(Hoop(source, x, *sizes, ring.offset), ring.unit_weight) for x in stations]
    return made
