"""Names that users type, and the units that head their columns."""

from collections.abc import Iterable
from difflib import get_close_matches
from typing import NamedTuple

from cylshell import Units

_UNITS = {
    "length": "{L}",
    "area": "{L}²",
    "length to the fourth": "{L}⁴",
    "length to the sixth": "{L}⁶",
    "force": "{F}",
    "moment": "{F}·{L}",
    "moment per length": "{F}·{L}/{L}",
    "force per length": "{F}/{L}",
    "force per area": "{F}/{L}²",
    "force per volume": "{F}/{L}³",
}


class Column(NamedTuple):
    name: str
    unit: str = ""


def unit_of(dimension: str, units: Units | None) -> str:
    """`dimension` is named as in the case schema."""
    if dimension == "angle":
        return "deg"
    return _UNITS.get(dimension, "").format(L=units.length, F=units.force) if units else ""


def hint(word: str, known: Iterable[str], otherwise: str = "") -> str:
    by_lower = {name.lower(): name for name in known}
    if close := get_close_matches(word.lower()[:200], by_lower, n=1, cutoff=0.7):
        return f"did you mean {by_lower[close[0]]!r}?"
    return otherwise or (
        "choose from " + ", ".join(list(by_lower.values())[:30]) if by_lower else "there are none"
    )
