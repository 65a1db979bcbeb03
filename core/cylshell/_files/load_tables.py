"""A load's table of factors, from a CSV file."""

import re
from pathlib import Path

from cylshell._errors import CaseError, shown
from cylshell._files.tables import CsvTable, read_table
from cylshell._limits import MAX_FILE_BYTES

_PLACE_WORDS = {
    "along": ("x", "height", "distance", "position"),
    "around": ("phi", "angle", "theta", "φ", "θ"),
}
_UNIT = re.compile(r"[\[(]\s*([^\])]*?)\s*[\])]")


def factor_rows(folder: Path, name: str, key: str) -> list[list[float | str]]:
    """Rows of [place, factor]. A unit in the place's heading, as in "x [mm]", applies to that column."""
    try:
        return _rows(read_table(folder / name.replace("\\", "/"), limit=MAX_FILE_BYTES), key)
    except CaseError as error:
        raise CaseError(
            "", ": ".join(part for part in (shown(name), error.key, error.cause) if part)
        ) from None


def _rows(table: CsvTable, key: str) -> list[list[float | str]]:
    if not table.rows or len(table.rows[0]) != 2:
        count = len(table.rows[0]) if table.rows else 0
        raise CaseError("", f"needs two columns of numbers, the place and the factor, and has {count}")
    names = [_UNIT.sub("", heading).strip().lower() for heading in table.header]
    swapped = bool(names) and names[1] in _PLACE_WORDS[key] and names[0] not in _PLACE_WORDS[key]
    other = _PLACE_WORDS["around" if key == "along" else "along"]
    if names and names[swapped] in other[:2]:
        raise CaseError("", f"is a table against {shown(names[swapped])}, which does not suit `{key}`")
    unit = _UNIT.search(table.header[swapped]) if names else None
    rows: list[list[float | str]] = []
    for line, row in zip(table.lines, table.rows, strict=True):
        for cell in row:
            if isinstance(cell, str):
                raise CaseError(
                    f"line {line}", f"expected a number, found {shown(cell) if cell else 'an empty cell'}"
                )
        place, factor = row[::-1] if swapped else row
        rows.append(
            [
                f"{place!r} {unit[1]}"
                if unit and unit[1].lower() not in ("", "-", "deg", "°", "degrees")
                else place,
                factor,
            ]
        )
    places = [float(row[swapped]) for row in table.rows]
    return rows[::-1] if places == sorted(places, reverse=True) else rows
