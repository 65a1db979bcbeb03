"""What is run, and what it should show."""

from collections.abc import Mapping
from typing import Any, NamedTuple

ACCURACY = 0.001
CASES = (
    "scordelis-lo",
    "barrel-edge-beams",
    "folded-roof",
    "water-tank",
    "vessel-patch",
    "ring-stiffened",
    "continuous-barrel",
)

_DIVISIONS = (4, 5, 6, 7, 8, 10, 12, 14, 16, 20, 24, 28, 32, 40, 48, 56, 64, 80, 96, 112, 128, 160, 192, 256)


class Program(NamedTuple):
    """`ladder` lists its refinements, coarsest first. `settings` are the best of a few tried."""

    title: str
    distribution: str | None
    unit: str
    ladder: tuple[float, ...]
    settings: Mapping[str, Mapping[str, Any]] = {}


OURS = "cylshell"
PROGRAMS = {
    OURS: Program("cylshell", "cylshell", "tolerance", (1e-1, 1e-2, ACCURACY, 1e-4, 1e-5)),
    "panels": Program(
        "panels",
        "panels",
        "terms",
        (*range(5, 17), 18, 20, 22, 24),
        {
            "water-tank": {"phi": [0], "across": 0},
            "vessel-patch": {"x": [1375, 1625], "phi": [-7.16197244, 7.16197244], "across": 2},
            "continuous-barrel": {"across": 0.8},
        },
    ),
    "opensees": Program(
        "OpenSees",
        "openseespy",
        "divisions",
        _DIVISIONS,
        {
            **{case: {"across": 2} for case in CASES},
            "water-tank": {"across": 0.5},
            "ring-stiffened": {"across": 1.5},
            "continuous-barrel": {"across": 0.75},
        },
    ),
    "pyfe3d": Program(
        "pyfe3d",
        "pyfe3d",
        "divisions",
        _DIVISIONS,
        {
            **{case: {"across": 2} for case in CASES},
            "barrel-edge-beams": {"drilling": 1},
            "water-tank": {"across": 1},
            "ring-stiffened": {"across": 2, "shear": 1},
            "continuous-barrel": {"across": 0.75, "drilling": 1},
        },
    ),
    "calculix": Program(
        "CalculiX",
        None,
        "divisions",
        _DIVISIONS,
        {
            "scordelis-lo": {"across": 1.5, "shear": 10},
            "folded-roof": {"across": 1.5, "shear": 10},
            "water-tank": {"across": 0.75},
            "vessel-patch": {"across": 2},
        },
    ),
}


def targets(case: str) -> tuple[int, int | None]:
    """How many times faster than the fastest peer, and than OpenSees, cylshell should be."""
    return (3, None) if case == "continuous-barrel" else (10, 300)
