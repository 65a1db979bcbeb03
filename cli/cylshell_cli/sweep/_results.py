"""The results that a sweep can collect, by name, and how each is read from a solution."""

import re
from collections.abc import Iterable, Iterator, Sequence
from itertools import product
from typing import NamedTuple

from cylshell import FIELDS, QUANTITIES, Attachment, Case, CaseError, Cylinder, Extreme, Solution
from cylshell_cli.sweep._names import hint

_EXTREMES = ("min", "max", "absmax")
_PLACES = {"x": "length", "phi": "angle", "segment": "", "fraction": ""}
_REACTIONS = ("Fx", "Fy", "Fz", "Mx", "My", "Mz")
_POINTS = [side + face for side in "ABCD" for face in "ul"]
_STRESSES = [
    layer + name for layer in ("", "membrane_") for name in ("sigma_x", "sigma_s", "tau", "intensity")
]
_EXAMPLES = (
    "results are named like probe.NAME.Mx, max.Ns, max.Ns.x, reaction.start.Fz or attachment.NAME.Au.tau"
)


class Wanted(NamedTuple):
    """`owner` is a probe, support or attachment, or the quantity whose extreme is wanted."""

    kind: str
    owner: str
    part: str = ""
    dimension: str = ""

    @property
    def name(self) -> str:
        return ".".join(word for word in self[:3] if word)


def find_results(case: Case, names: str | Iterable[str] | None) -> list[Wanted]:
    """`*` stands for any one part of a name. The default is every field, at the probes or at its extremes."""
    known = {each.name: each for each in _catalogue(case)}
    if names is None:
        at_probes = [f"probe.{probe.name}.{field}" for probe in case.probes for field in FIELDS]
        return [
            known[name]
            for name in at_probes or [f"{end}.{field}" for field in FIELDS for end in ("min", "max")]
        ]
    found: list[str] = []
    for name in [names] if isinstance(names, str) else names:
        pattern = re.compile("[^.]*".join(map(re.escape, re.split(r"\*+", str(name).strip(), maxsplit=4))))
        if not (matches := [each for each in known if pattern.fullmatch(each)]):
            advice = hint(str(name), known, hint(f"probe.{name}", known, _EXAMPLES))
            raise CaseError("collect", f"this case has no result {str(name)[:80]!r}; {advice}")
        found += matches
    if not found:
        raise CaseError("collect", f"names nothing; {_EXAMPLES}")
    return [known[name] for name in dict.fromkeys(found)]


def read_results(solution: Solution, wanted: Sequence[Wanted]) -> tuple[list[float | None], list[str]]:
    """The values, None where theory makes one infinite, and any notes on them."""
    at_probes = {each.part for each in wanted if each.kind == "probe"}
    searched = sorted({each.owner for each in wanted if each.kind in _EXTREMES})
    probes = solution.at_probes(at_probes) if at_probes else {}
    ranges = solution.extremes(searched) if searched else {}
    values: list[float | None] = []
    notes = []
    for each in wanted:
        if each.kind == "probe":
            values.append(probes[each.owner][each.part])
        elif each.kind == "reaction":
            values.append(_reaction(solution, each))
        elif each.kind == "attachment":
            values.append(_attachment_stress(solution, each))
        else:
            extreme = _extreme(*ranges[each.owner], each.kind)
            value = getattr(extreme, each.part or "value")
            values.append(abs(value) if each.kind == "absmax" and not each.part else value)
            notes += [f"{each.kind}.{each.owner}: {extreme.note}"] if extreme.note else []
    return values, list(dict.fromkeys(notes))


def _catalogue(case: Case) -> Iterator[Wanted]:
    for probe, name in product(case.probes, QUANTITIES):
        yield Wanted("probe", probe.name, name, _dimension(name))
    circular = hasattr(case.section, "radius")
    for kind, name in product(_EXTREMES, QUANTITIES):
        yield Wanted(kind, name, "", _dimension(name))
        yield from (Wanted(kind, name, *place) for place in _PLACES.items() if circular or place[0] != "phi")
    for support, name in product(_supports(case), _REACTIONS):
        yield Wanted("reaction", support, name, "force" if name[0] == "F" else "moment")
    for i, load in enumerate(case.loads):
        for point, stress in product([*_POINTS, "absmax"], _STRESSES) if isinstance(load, Attachment) else ():
            yield Wanted("attachment", _attachment_name(case, i), f"{point}.{stress}", "force per area")


def _dimension(quantity: str) -> str:
    if quantity.endswith("_angle"):
        return "angle"
    if "_" in quantity:
        return "force per area"
    return {"N": "force per length", "Q": "force per length", "M": "moment per length"}.get(
        quantity[0], "length"
    )


def _supports(case: Case) -> list[str]:
    spans = len(case.span.length) if isinstance(case.span.length, Sequence) else 1
    closed = isinstance(case.section, Cylinder) or getattr(case.section, "closed", False)
    return [
        "start",
        *(f"diaphragm {i}" for i in range(1, spans)),
        "end",
        *(() if closed else ("left", "right")),
    ]


def _attachment_name(case: Case, number: int) -> str:
    return getattr(case.loads[number], "name", None) or f"load[{number}]"


def _extreme(low: Extreme, high: Extreme, kind: str) -> Extreme:
    return low if kind == "min" or (kind == "absmax" and abs(low.value) > abs(high.value)) else high


def _reaction(solution: Solution, wanted: Wanted) -> float:
    if wanted.owner not in _supports(solution.case):
        raise CaseError(wanted.name, "this row has no such support")
    found = solution.reactions.get(wanted.owner)  # A free end or edge has none.
    return (*found.force, *found.moment)[_REACTIONS.index(wanted.part)] if found else 0.0


def _attachment_stress(solution: Solution, wanted: Wanted) -> float | None:
    found = next((each for each in solution.attachments if each.name == wanted.owner), None)
    if found is None:
        raise CaseError(
            wanted.name, "loads on one footprint are one attachment, which has the first one's name"
        )
    point, stress = wanted.part.split(".")
    if point != "absmax":
        return found.points[point][stress]
    values = [each[stress] for each in found.points.values()]
    return None if None in values else max(abs(value or 0.0) for value in values)
