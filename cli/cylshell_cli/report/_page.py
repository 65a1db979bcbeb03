"""Gathers a report's parts, and fills the template."""

import platform
from collections.abc import Iterator, Mapping
from datetime import date
from functools import cache
from importlib import metadata
from typing import Any

from jinja2 import Environment, PackageLoader, StrictUndefined, Template

import cylshell
from cylshell import Solution
from cylshell_cli import _summary
from cylshell_cli._text import number, percent, printable
from cylshell_cli.report import _results
from cylshell_cli.report._cross_check import cross_check
from cylshell_cli.report._input import input_blocks
from cylshell_cli.report._pictures import pictures_of

_WORKING_COLUMNS = 9


def page(solution: Solution, *, check: str | None, explain: bool, pictures: bool) -> str:
    case, parts, checked = solution.case, _results.parts_of(solution), cross_check(solution, check)
    several = len(case.load_cases) > 1 or case.combinations
    return _template().render(
        title=case.title or "Shell calculation",
        today=date.today().isoformat(),
        solution=solution,
        method=cylshell.methods()[solution.method],
        theory_error=cylshell.assess(case)[solution.method].theory_error,
        loads=solution.load_case or ("all loads together, unfactored" if several else "all loads"),
        warnings=_warnings(solution, parts),
        input=list(input_blocks(case)),
        results=list(_results.result_blocks(solution)),
        combinations=list(_results.combination_blocks(solution, parts)) if parts else [],
        headlines=list(_headlines(solution, parts)),
        reactions=_summary.reactions_block(solution),
        check=checked,
        working=_working(solution) if explain else None,
        images=pictures_of(solution, checked.second, envelope=bool(parts and case.combinations))
        if pictures
        else {},
        case_file=cylshell.format_case(case).splitlines(),
        versions=_versions(solution),
    )


@cache
def _template() -> Template:
    environment = Environment(
        loader=PackageLoader("cylshell_cli.report", "."),
        autoescape=True,
        undefined=StrictUndefined,
        finalize=_visible,
        trim_blocks=True,
        lstrip_blocks=True,
    )
    environment.filters["percent"] = percent
    return environment.get_template("report.html")


def _visible(value: Any) -> Any:
    """Escaping stops markup, but not control characters that reorder the text round them."""
    return printable(value) if type(value) is str and not value.isprintable() else value


def _headlines(solution: Solution, parts: Mapping[str, Solution]) -> Iterator[tuple[str, str]]:
    """Over the combinations, if there are any."""
    among = parts if solution.case.combinations and parts else {"": solution}
    peaks = {name: _results.peaks_of(part) for name, part in among.items()}
    labels = {"w": "Largest deflection w", "von_mises_mid": "Largest von Mises stress in the wall"}
    for i, (quantity, label) in enumerate(labels.items()):
        cause, peak = max(
            ((name, pair[i]) for name, pair in peaks.items()), key=lambda item: abs(item[1].value)
        )
        where = f"({_results.coordinates(solution)}) = ({_summary.place(peak)})"
        text = f"{number(peak.value)} {solution.unit(quantity)} at {where}"
        yield label, text + f", under {cause}" * bool(cause) + f" ({peak.note})" * bool(peak.note)


def _working(solution: Solution) -> list[_summary.Block]:
    blocks = map(_summary.working_block, solution.explain())
    return [part for block in blocks for part in _results.narrowed(block, _WORKING_COLUMNS)]


def _warnings(solution: Solution, parts: Mapping[str, Solution]) -> list[str]:
    own = [
        f"Under {name}: {warning}"
        for name, part in parts.items()
        for warning in part.warnings
        if warning not in solution.warnings
    ]
    return [*solution.warnings, *own]


def _versions(solution: Solution) -> dict[str, str]:
    versions = {"cylshell": cylshell.__version__, "Python": platform.python_version()}
    package = type(cylshell.methods()[solution.method]).__module__.split(".")[0]
    for entry in metadata.entry_points(group="cylshell"):
        if entry.dist and entry.module.split(".")[0] == package:
            versions.setdefault(entry.dist.name, entry.dist.version)
    return versions | {name: metadata.version(name) for name in ("numpy", "scipy", "matplotlib")}
