"""Chooses the harmonics, and bounds the error."""

import math
from collections.abc import Mapping
from typing import Any

import numpy as np

from cylshell.numerics.series import next_highest, summation_weights
from cylshell.plugin import MAX_HARMONICS, Floats, Problem
from cylshell_methods.analytical_strip._arithmetic import arithmetic_with
from cylshell_methods.analytical_strip._layout import Layout, thickness_of
from cylshell_methods.analytical_strip._loads import Loads
from cylshell_methods.analytical_strip._response import Tube


def solve(problem: Problem, options: Mapping[str, Any]) -> Tube:
    loads = Loads(problem)
    if options["harmonics"] is not None:
        raise NotImplementedError("the harmonics option is not built yet")
    tube = Tube(Layout(problem, options["theory"], arithmetic_with(options["digits"])), loads)
    if not loads.endless:
        tube.add(np.array(loads.finite, dtype=float))
        return tube.finish(np.ones(len(tube.orders)), 1e-7)
    thinness = tube.layout.radius / min(map(thickness_of, problem.bands))
    highest = int(16 * math.sqrt(thinness))
    while True:
        tube.add(np.arange(len(tube.orders), highest + 1.0))
        weights = summation_weights(tube.orders, highest)
        error = problem.gauge.error(*_sample(tube, weights))
        if error <= problem.tolerance or highest == MAX_HARMONICS:
            return tube.finish(weights[0], error)
        highest = next_highest(highest, error, problem.tolerance, MAX_HARMONICS)


def _sample(tube: Tube, weights: Floats) -> Floats:
    return tube.layout.problem.gauge.sample(lambda x, places: tube.sums(x, places, weights, remember=True))
