"""What the supports put on the shell, from the computed forces of each harmonic.

Integrating before summing keeps the narrow peaks beside corners and point loads, which quadrature misses.
A force in the section's plane is held as Fz + i Fy: the normal is then exp(i phi), the tangent i times it.
"""

from collections.abc import Sequence

import numpy as np

from cylshell.numerics.arcs._across import Profile
from cylshell.numerics.arcs._along import Harmonics
from cylshell.numerics.arcs._theory import rows_of
from cylshell.numerics.arcs._uniform import UniformShear
from cylshell.plugin import Complexes, Floats, Problem, Segment, Term

_NXS, _MXS, _QX = rows_of("Nxs", "Mxs", "Qx")
_OUTWARD = np.array([-1.0, 1.0])


def reactions(
    problem: Problem, harmonics: Harmonics, profiles: Sequence[Profile], shears: Sequence[UniformShear]
) -> dict[str, Floats]:
    """As `Response.reactions`. A corner's force goes to the diaphragm."""
    arc, x, used = problem.outline.segments[0], np.array([0.0, problem.length]), harmonics.used
    # For each support and loading: the force along x, then Fz + i Fy, its first moment in x, and the torque.
    ends, edges = np.zeros((2, 2, len(problem.loadings), 4), dtype=complex)
    for profile in profiles:
        loading, cosines = profile.pattern.loading, harmonics.weights(profile.pattern, x).real
        ends[:, loading, 1::2] += _OUTWARD[:, None] * (cosines @ _on_section(profile, arc)[:used])
        for side, line in enumerate(profile.support_forces()):
            first, last = cosines @ (line[:used] / harmonics.k[:used, None])
            force = np.exp(1j * arc.angle(side * arc.length)) * np.array([0, 1j, 1, 0])
            torque = np.array([0, -1 / arc.curvature, 0, 1])
            edges[side, loading, 1:] += force @ (first - last), -x[1] * force @ last, torque @ (first - last)
    for shear in shears:
        s, ds = shear.pattern.rule_across(arc.length)
        flow = shear(s)[1] * ds
        totals = [1j * np.exp(1j * arc.angle(s)) @ flow, -flow.sum() / arc.curvature]
        ends[:, shear.pattern.loading, 1::2] += np.outer(_OUTWARD, totals)
        edges[:, shear.pattern.loading, 0] += problem.length * shear.support_forces()
    for number, each in enumerate(problem.loadings):
        for term in each.forces:
            if term.along.x in ((0.0,), (problem.length,)):
                ends[int(term.along.x[0] > 0), number, 1::2] -= _resultant(term, arc)
    ends[..., 2] = x[:, None] * ends[..., 1]
    lines = [(0.0, 0.0)] * 2 + [problem.outline.joints[i] for i in range(len(problem.edges))]
    supports = zip((*problem.ends, *problem.edges), (*ends, *edges), lines, strict=False)
    return {support.name: _six(totals, *line) for support, totals, line in supports if support.holds}


def _on_section(profile: Profile, arc: Segment) -> Complexes:
    """The force and torque on a cross-section that looks along +x, beams included: (harmonics, 2)."""
    problem, tips = profile.arc.problem, np.array([0.0, arc.length])
    turning = profile.integrals(arc.curvature) * np.exp(1j * arc.start_angle)
    force = 1j * (turning[:, _NXS] + arc.curvature * turning[:, _MXS]) - turning[:, _QX]
    force += profile.fields(tips, len(force))[_MXS] @ (_OUTWARD * np.exp(1j * arc.angle(tips)))
    torque = -profile.integrals(0.0)[:, _NXS].real / arc.curvature
    for number, beam in enumerate(problem.beams):
        twisting, sideways, vertical = profile.beam_forces(number)[3:]
        y, z = np.add(problem.outline.joints[beam.joint], beam.offset)
        force -= vertical + 1j * sideways
        torque += twisting - y * vertical + z * sideways
    return np.stack([force, torque], axis=1)


def _resultant(term: Term, arc: Segment) -> Complexes:
    """The force and torque of a load that lies in one cross-section."""
    turning, plain = np.sum([piece.fourier([-arc.curvature, 0.0]) for piece in term.across], axis=0).T
    force = np.exp(1j * arc.start_angle) * (1j * turning[1] + turning[2])
    return np.asarray(term.along.values[0] * np.array([force, -plain[1].real / arc.curvature]))


def _six(totals: Complexes, y: float, z: float) -> Floats:
    axial, force, moment, torque = totals.T
    rows = (axial, force.imag, force, torque, z * axial - moment, moment.imag - y * axial)
    return np.array(rows).real.T
