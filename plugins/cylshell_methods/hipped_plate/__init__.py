"""Skjelbreia's distribution procedure for folded plates, and for barrels as inscribed polygons."""

from collections.abc import Mapping
from typing import Any

from cylshell.plugin import Assessment, Feature, Method, Option, Problem, Response, hookimpl

CYLSHELL_API = 1


class HippedPlate(Method):
    name = "hipped-plate"
    summary = "Open folded plates, and barrels as polygons, by moment and shear distribution"
    theory = "Skjelbreia (1953): each plate is a beam in its own plane and a one-way slab across it"
    approximate = True
    takes = frozenset(
        {
            Feature.OPEN_FOLDS,
            Feature.BARREL,
            Feature.ARCS,
            Feature.SPANS,
            Feature.PINNED_END,
            Feature.CLAMPED_END,
            Feature.EDGE_BEAMS,
            Feature.AXIAL_LINE_LOADS,
            Feature.EDGE_COUPLES,
        }
    )
    options = (
        Option("hinged", bool, False, "Stop before the correction loads, as if the joints turned freely"),
        Option("second_order", bool, False, "Add the moment of each plate's thrust on its sag (eq. A-17)"),
        Option(
            "facet_angle",
            float,
            15.0,
            "About how far each side of an arc's polygon turns, in degrees; never under 10",
            minimum=10.0,
            maximum=90.0,
        ),
    )
    neglects = ("Mx", "Mxs", "Qx")

    def assess(self, problem: Problem, options: Mapping[str, Any]) -> Assessment:
        from cylshell_methods.hipped_plate._assess import assess

        return assess(problem, options)

    def solve(self, problem: Problem, options: Mapping[str, Any]) -> Response:
        from cylshell_methods.hipped_plate._response import solve

        return solve(problem, options)


@hookimpl
def cylshell_methods() -> list[Method]:
    return [HippedPlate()]
