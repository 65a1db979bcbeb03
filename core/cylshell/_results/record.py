"""A solution as plain data."""

from typing import TYPE_CHECKING, Any

from attrs import asdict

from cylshell._results.quantities import QUANTITIES

if TYPE_CHECKING:
    from cylshell._results.solution import Solution

RESULT_FORMAT = 1


def summary(solution: "Solution") -> dict[str, Any]:
    units = solution.case.units
    record = {
        "format": RESULT_FORMAT,
        "method": solution.method,
        "error_estimate": solution.error_estimate,
        "warnings": list(solution.warnings),
        "probes": {name: dict(values) for name, values in solution.probes.items()},
        "title": solution.case.title,
        "units": None if units is None else {"length": units.length, "force": units.force},
        "load_case": solution.load_case,
        "options": solution.options,
        "tolerance": solution.tolerance,
        "converged": solution.converged,
        "reactions": {name: plain(reaction) for name, reaction in solution.reactions.items()},
        "equilibrium": plain(solution.equilibrium),
    }
    if solution.attachments:
        record["attachments"] = [attachment.to_dict() for attachment in solution.attachments]
    return record


def plain(record: Any) -> dict[str, Any]:
    return asdict(
        record, value_serializer=lambda _, __, value: list(value) if isinstance(value, tuple) else value
    )


def full_record(solution: "Solution") -> dict[str, Any]:
    """The summary, with every quantity's extremes and its values at the probes."""
    record = summary(solution) | {"probes": solution.at_probes(QUANTITIES)}
    record["extremes"] = {name: ends.to_dict() for name, ends in solution.extremes(QUANTITIES).items()}
    return record
