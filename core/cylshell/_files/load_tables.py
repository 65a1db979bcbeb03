"""A load's table of factors, from a CSV file."""

import re
from pathlib import Path

from cylshell._errors import CaseError, shown, suggestion
from cylshell._files.tables import CsvTable, parse_table
from cylshell._files.text import read_bytes
from cylshell._model.specs import LINE_FORCE, PRESSURE
from cylshell._model.units import Units, to_number

_PLACE_WORDS = {
    "along": ("x", "height", "distance", "position"),
    "around": ("phi", "angle", "theta", "φ", "θ"),
}
_UNIT = re.compile(r"[\[(]\s*([^\])]*?)\s*[\])]")


def factor_rows(folder: Path, reference: str, key: str, value: object) -> list[list[float | str]]:
    """Rows of [place, factor], from "file.csv" or "file.csv#column". `value` is the load's own."""
    path, column = folder / reference.replace("\\", "/"), None
    if "#" in path.name and not path.is_file():
        name, _, column = reference.replace("\\", "/").rpartition("#")
        path = folder / name
    try:
        return parse_factors(read_bytes(path), key, column=column, value=value)
    except CaseError as error:
        parts = (shown(reference), error.key, error.cause)
        raise CaseError("", ": ".join(part for part in parts if part)) from None


def parse_factors(
    data: bytes, key: str, *, column: str | None = None, value: object = None
) -> list[list[float | str]]:
    """The rows for a load's `along` or `around` key, from a CSV file's bytes. `value` is the load's own."""
    table = parse_table(data)
    if not table.rows or len(table.rows[0]) < 2:
        raise CaseError("", "needs two columns of numbers: the place and the factor")
    chosen = _columns(table, key, column)
    place_unit, factor_unit = (_unit(table.header[i]) if table.header else "" for i in chosen)
    _check_factor_unit(factor_unit, value)
    pairs = []
    for line, row in zip(table.lines, table.rows, strict=True):
        for cell in (row[i] for i in chosen):
            if isinstance(cell, str):
                raise CaseError(
                    f"line {line}", f"expected a number, found {shown(cell) if cell else 'an empty cell'}"
                )
        pairs.append([float(row[i]) for i in chosen])
    if pairs == sorted(pairs, key=lambda pair: -pair[0]):
        pairs.reverse()
    bare = (key == "around" and place_unit.lower() in ("deg", "°", "degrees")) or not place_unit
    return [[place if bare else f"{place!r} {place_unit}", factor] for place, factor in pairs]


def _columns(table: CsvTable, key: str, column: str | None) -> tuple[int, int]:
    """The place's column is the one named like it, or else the first."""
    names = [_bare(heading) for heading in table.header]
    place = next((i for i, name in enumerate(names) if name in _PLACE_WORDS[key]), 0)
    if names and names[place] in _PLACE_WORDS["around" if key == "along" else "along"][:2]:
        raise CaseError("", f"is a table against {shown(names[place])}, which does not suit `{key}`")
    if column is not None:
        if names.count(_bare(column)) != 1:
            raise CaseError(
                "", f"needs exactly one column headed {shown(column)}; {suggestion(column, names)}"
            )
        return place, names.index(_bare(column))
    others = [
        i
        for i in range(len(table.rows[0]))
        if i != place and any(isinstance(row[i], float) for row in table.rows)
    ]
    if len(others) != 1:
        cause = f'has {len(others)} columns of numbers besides the place; name one, as in "table.csv#heading"'
        raise CaseError("", cause if others else "needs two columns of numbers: the place and the factor")
    return place, others[0]


def _bare(heading: str) -> str:
    return _UNIT.sub("", heading).strip().lower()


def _unit(heading: str) -> str:
    return found[1].strip("-") if (found := _UNIT.search(heading)) else ""


def _check_factor_unit(unit: str, value: object) -> None:
    """A column of pressures multiplies `value`, so its unit must be the value's own."""
    for dimension in (PRESSURE, LINE_FORCE) if unit else ():
        try:
            to_number(f"1 {unit}", dimension, Units(length="m", force="N"))
        except CaseError:
            continue
        if not (isinstance(value, str) and value.strip().lstrip("+-0123456789. ") == unit):
            raise CaseError(
                "", f'its numbers are in {shown(unit)} and multiply `value`: set value = "1 {unit}"'
            )
