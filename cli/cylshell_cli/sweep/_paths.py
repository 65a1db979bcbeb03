"""Finds and replaces one value of a case by its path, such as `load[0].value`."""

import re
from collections.abc import Sequence
from functools import cache
from typing import Any, NamedTuple

from cylshell import CaseError, case_schema
from cylshell_cli.sweep._names import hint

Steps = tuple[str | int, ...]
Schema = dict[str, Any]

_PATH = re.compile(r"[^.\[\]]+(\.[^.\[\]]+|\[\d{1,9}\])*")
_STEP = re.compile(r"\[(\d+)\]|([^.\[\]]+)")
_schema = cache(case_schema)


class Target(NamedTuple):
    """A label has no steps. `dimension` is empty unless the value is a number."""

    name: str
    steps: Steps = ()
    dimension: str = ""


def find_target(data: dict[str, Any], path: str) -> Target:
    """If the path leads into a list that the case leaves at its default, that list is added to `data`."""
    path = path.strip()
    if path.lower().startswith("label.") and path[6:].strip():
        return Target("label." + path[6:].strip())
    if not _PATH.fullmatch(path):
        raise CaseError(path[:80], "is not a path; write one like section.thickness or load[0].value")
    steps: list[str | int] = []
    schema: Schema = _schema()
    value: Any = data
    for index, key in _STEP.findall(path):
        schema = _fitting(schema, value)
        if index and value is None and "default" in schema:
            value = schema["default"]
            data.update(replaced(data, tuple(steps), value))
        step, schema = _entry(schema, value, int(index), steps) if index else _key(schema, key.strip(), steps)
        value = value[step] if index else (value or {}).get(step)
        steps.append(step)
    if steps[0] in ("format", "units") or (steps[0] == "probe" and steps[-1] == "name"):
        raise CaseError(_written(steps), "cannot be varied: the table's columns depend on it")
    dimension = next(
        (each["x-dimension"] for each in schema.get("anyOf", [schema]) if "x-dimension" in each), ""
    )
    return Target(_written(steps), tuple(steps), dimension)


def replaced(data: Any, steps: Steps, value: Any) -> Any:
    """A copy that shares all it does not change."""
    if not steps:
        return value
    step, rest = steps[0], steps[1:]
    if isinstance(step, int):
        return [*data[:step], replaced(data[step], rest, value), *data[step + 1 :]]
    return {**data, step: replaced(data.get(step, {}), rest, value)}


def _written(steps: Sequence[str | int]) -> str:
    return "".join(f"[{step}]" if isinstance(step, int) else f".{step}" for step in steps)[1:]


def _fitting(schema: Schema, value: Any) -> Schema:
    """The alternative that describes this value: a table by its tag, a list by being one."""
    for choice in schema.get("oneOf", ()):
        if all(
            value.get(key) == each["const"] for key, each in choice["properties"].items() if "const" in each
        ):
            return dict(choice)
    lists = [choice for choice in schema.get("anyOf", ()) if choice.get("type") == "array"]
    return lists[0] if lists and isinstance(value, list) else schema


def _entry(schema: Schema, value: Any, index: int, steps: Sequence[str | int]) -> tuple[int, Schema]:
    if not isinstance(value, list):
        raise CaseError(_written([*steps, index]), f"{_written(steps)} is not a list in this case")
    if index >= len(value):
        raise CaseError(_written([*steps, index]), f"is not there; the case has {len(value)}, counted from 0")
    return index, schema["prefixItems"][index] if "prefixItems" in schema else schema["items"]


def _key(schema: Schema, key: str, steps: Sequence[str | int]) -> tuple[str, Schema]:
    path, known = _written([*steps, key]), schema.get("properties", {})
    if schema.get("type") == "array":
        raise CaseError(path, f"say which, counted from 0, as in {_written([*steps, 0, key])}")
    for name in known:
        if name.lower() == key.lower():
            return name, known[name]
    others = schema.get("additionalProperties")
    # Beside its fixed keys, [analysis] takes any method's name; a near miss of those keys is a misprint.
    if isinstance(others, dict) and not hint(key, known).startswith("did"):
        return key, others
    raise CaseError(path, f"unknown key; {hint(key, known)}" if known else f"{_written(steps)} has no keys")
