"""All that the page shows of a case, from one solve."""

import base64
from typing import Any

import numpy as np

import cylshell
from cylshell import Case, Fields, Solution
from cylshell.plugin import Assessment, prepare
from cylshell_cli import _summary
from cylshell_cli._service.operations import Record, loadings, solution_of
from cylshell_cli._service.reading import case_of
from cylshell_cli._service.settings import Limits

_LINES, _FEWER_LINES, _FEWEST_LINES = 81, 21, 5
_MOST_POINTS = 100_000


def view(request: Record, _: Limits) -> Record:
    case = case_of(request)
    # The load case on show may just have been renamed or removed.
    if request.get("load_case") not in loadings(case):
        request.pop("load_case", None)
    solution = solution_of(request, case)
    ranges = solution.extremes((*cylshell.FIELDS, *_summary.STRESSES))
    blocks = [
        _summary.extremes_block(solution, ranges),
        *([_summary.probes_block(solution, _summary.scales(ranges))] if case.probes else []),
        *_summary.member_blocks(solution),
        *_summary.attachment_blocks(solution),
        _summary.reactions_block(solution),
    ]
    views = cylshell.assess(case)
    return {
        "title": case.title,
        "method": solution.method,
        "error_estimate": solution.error_estimate,
        "tolerance": solution.tolerance,
        "converged": solution.converged,
        "residual": solution.equilibrium.residual,
        "warnings": solution.warnings,
        "load_case": solution.load_case,
        "loadings": loadings(case),
        "methods": {
            name: {"refusal": each.refusal, "slow": _is_slow(name, each)} for name, each in views.items()
        },
        "quantities": cylshell.QUANTITIES,
        "units": {name: solution.unit(name) for name in ("x", *cylshell.QUANTITIES)},
        "extremes": {name: ends.to_dict() for name, ends in ranges.items()},
        "tables": [block._asdict() for block in blocks],
        "grid": _grid(solution),
    }


def _is_slow(method: str, assessment: Assessment) -> bool:
    """Too slow to join a comparison unasked, as any outside program is taken to be."""
    return assessment.seconds > 2 or any(option.local for option in cylshell.methods()[method].options)


def _grid(solution: Solution) -> Record | None:
    """Every quantity at once, so that choosing another costs no solve. None if it is too much to draw."""
    problem = prepare(solution.case)
    stations, breaks = len(problem.stations), sum(map(len, problem.breaks))
    if stations * breaks > _MOST_POINTS / 10:
        return None
    grid = solution.grid(_lines(stations), _lines(breaks))
    if grid.x.size > _MOST_POINTS:
        return None
    across = {name: getattr(grid, name) for name in ("y", "z", "segment", "fraction", "phi")}
    return {
        "x": grid.x[:, 0].tolist(),
        **{name: None if values is None else values[0].tolist() for name, values in across.items()},
        "rings": [int(np.abs(grid.x[:, 0] - ring.x).argmin()) for ring in problem.rings],
        "beams": [
            _column(grid, beam.segment, beam.s / problem.outline.segments[beam.segment].length)
            for beam in problem.beams
        ],
        "standing": _stands(solution.case),
        "covered": _packed(grid.covered),
        "fields": {name: _packed(grid[name]) for name in grid},
    }


def _column(grid: Fields, segment: int, fraction: float) -> int:
    return int(np.where(grid.segment[0] == segment, np.abs(grid.fraction[0] - fraction), np.inf).argmin())


def _lines(marks: int) -> int:
    """Each mark brings its own boundary layers, so many marks get fewer lines each."""
    return _LINES if marks <= 12 else _FEWER_LINES if marks <= 60 else _FEWEST_LINES


def _stands(case: Case) -> bool:
    ways_up = {load.up for load in case.loads if isinstance(load, cylshell.Liquid | cylshell.SelfWeight)}
    cantilever = isinstance(case.section, cylshell.Cylinder) and case.span.end == "free" != case.span.start
    return ways_up == {"x"} or (not ways_up and cantilever)


def _packed(values: Any) -> str:
    """Single precision is ample for a picture, and NaN survives it."""
    return base64.b64encode(np.ascontiguousarray(values, dtype="<f4").tobytes()).decode()
