"""Where the theory holds."""

from collections.abc import Mapping
from typing import Any

from cylshell.plugin import Assessment, Problem


def assess(problem: Problem, options: Mapping[str, Any]) -> Assessment:
    return Assessment(theory_error=0.1, seconds=0.008)
