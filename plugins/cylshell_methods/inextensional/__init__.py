"""A quick check: a shell with free ends that bends without stretching."""

from collections.abc import Mapping
from typing import Any

from cylshell.plugin import Assessment, Feature, Method, Problem, Response, hookimpl

CYLSHELL_API = 1


class Inextensional(Method):
    name = "inextensional"
    summary = "Quick check: tubes and open panels with free ends, by bending alone"
    theory = "Rayleigh's inextensional deformation (Timoshenko and Woinowsky-Krieger, Art. 120)"
    takes = frozenset(
        {
            Feature.CYLINDER,
            Feature.BARREL,
            Feature.FREE_END,
            Feature.DIAPHRAGM_EDGE,
            Feature.PINNED_EDGE,
            Feature.CLAMPED_EDGE,
            Feature.WALL_EDGE,
            Feature.VALLEY_EDGE,
            Feature.POINT_LOADS,
            Feature.AXIAL_LINE_LOADS,
            Feature.HOOP_LINE_LOADS,
            Feature.EDGE_COUPLES,
        }
    )
    neglects = ("Nx", "Ns", "Nxs")
    automatic = False

    def assess(self, problem: Problem, options: Mapping[str, Any]) -> Assessment:
        from cylshell_methods.inextensional._assess import assess

        return assess(problem)

    def solve(self, problem: Problem, options: Mapping[str, Any]) -> Response:
        from cylshell_methods.inextensional._response import solve

        return solve(problem)


@hookimpl
def cylshell_methods() -> list[Method]:
    return [Inextensional()]
