"""A tube as a stack of separate rings: Ns = p R."""

from collections.abc import Mapping
from itertools import pairwise
from typing import Any

import numpy as np

from cylshell.plugin import (
    METHOD_FIELDS,
    Assessment,
    Feature,
    Floats,
    Method,
    Places,
    Problem,
    Response,
    hookimpl,
)

CYLSHELL_API = 1


class Hoop(Method):
    name = "hoop"
    summary = "Free tubes under a pressure that is the same all round"
    theory = "Separate rings"
    takes = frozenset({Feature.CYLINDER, Feature.FREE_END})
    neglects = ("Mx", "Ms", "Mxs", "Qx", "Qs")
    automatic = False

    def assess(self, problem: Problem, options: Mapping[str, Any]) -> Assessment:
        if any(end.holds for end in problem.ends):
            return Assessment(refusal="it takes free ends only")
        for term in (term for loading in problem.loadings for term in loading):
            piece = term.across[0]
            all_round = piece.end - piece.start == problem.outline.perimeter
            if not all_round or piece.frequencies.any() or piece.slope.any() or piece.constant[:2].any():
                return Assessment(refusal=f"{term.source} is not a pressure that is the same all round")
        return Assessment(cautions=["It leaves out the bending where the pressure changes."])

    def solve(self, problem: Problem, options: Mapping[str, Any]) -> Response:
        return Rings(problem)


class Rings(Response):
    error_estimate = 0.0  # A closed form has no numerical error.

    def __init__(self, problem: Problem) -> None:
        self.problem = problem

    def evaluate(self, x: Floats, places: Places) -> Floats:
        problem, wall = self.problem, self.problem.bands[0]
        pressure, integral = np.zeros((2, len(problem.loadings), len(x)))
        for row, loading in enumerate(problem.loadings):
            for term in loading.forces:
                size = term.across[0](0.0)[2]
                for a, b in pairwise(term.along.x):
                    reach = np.clip(x, a, b)
                    inside = (a <= x) & ((x < b) | (b == problem.length))
                    pressure[row] += size * term.along(reach) * inside
                    integral[row] += size * (term.along(a) + term.along(reach)) / 2 * (reach - a)
        radius, stiffness = 1 / problem.outline.segments[0].curvature, wall.E * wall.thickness(0, 0.0)
        found = {
            "Ns": pressure * radius,
            "w": pressure * radius**2 / stiffness,
            "u": -wall.nu * integral * radius / stiffness,
        }
        fields = np.array([found.get(name, 0 * pressure) for name in METHOD_FIELDS])
        return np.repeat(fields[..., None], len(places.s), axis=-1)


@hookimpl
def cylshell_methods() -> list[Method]:
    return [Hoop()]
