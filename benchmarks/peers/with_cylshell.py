"""cylshell, choosing its own method."""

from typing import Any

import cylshell


def solve(case: dict[str, Any], tolerance: float) -> dict[str, dict[str, float | None]]:
    return cylshell.solve(cylshell.Case.from_dict(case), "auto", tolerance=tolerance).probes
