"""The input, as tables with units."""

from collections.abc import Iterator, Mapping
from typing import Any

from cylshell import Case
from cylshell.plugin import prepare
from cylshell_cli._summary import Block
from cylshell_cli._text import number
from cylshell_cli.plots._words import describe_load, quantity

_PRESSURE = "{F}/{L}²"
_UNITS = {
    **dict.fromkeys(("radius", "thickness", "length", "width", "depth", "offset", "spacing", "x"), "{L}"),
    **dict.fromkeys(("I", "I_out", "Iy", "Iz", "J"), "{L}⁴"),
    "E": _PRESSURE,
    "unit_weight": "{F}/{L}³",
    "area": "{L}²",
    "Cw": "{L}⁶",
}
_SPRING_UNITS = {**dict.fromkeys("xyzsn", _PRESSURE), "rotation": "{F}·{L}/{L} per radian"}
_LISTS = ("spring", "course", "ribs", "beam", "ring")
_HOLDS = {
    "diaphragm": "v = w = 0",
    "pinned": "u = v = w = 0",
    "clamped": "u = v = w = 0, no rotation",
    "symmetry": "u = 0, no rotation",
    "wall": "uz = 0",
    "valley": "uy = 0, no rotation",
}


def input_blocks(case: Case) -> Iterator[Block]:
    yield Block("Structure", [], list(_structure(case)), labels=2)
    if prepare(case).outline.radius is None:
        yield _segments(case)
    if case.loads:
        rows = [[f"load[{i}]", load.case, describe_load(case, load)] for i, load in enumerate(case.loads)]
        tabled = any(
            getattr(load, key, None) for load in case.loads for key in ("along", "around", "harmonics")
        )
        remarks = ["The tables and series are given in full in the case file at the end."] * tabled
        yield Block("Loads", ["", "load case", ""], rows, labels=3, remarks=remarks)
    if case.combinations:
        rows = [
            [each.name, " + ".join(f"{factor:g} {name}" for name, factor in each.factors.items())]
            for each in case.combinations
        ]
        yield Block("Combinations", [], rows, labels=2)


def _structure(case: Case) -> Iterator[list[str]]:
    data, problem = case.to_dict(), prepare(case)
    units = case.units
    yield ["units", f"{units.length} and {units.force}" if units else "not named: any consistent set"]
    yield ["material", _words(case, data["material"])]
    keys = ("shape", "closed") if problem.outline.radius is None else data["section"]
    yield ["section", _words(case, {key: data["section"].get(key, False) for key in keys})]
    yield ["span", _words(case, {"length": case.span.length})]
    for support in (*problem.ends, *problem.edges):
        edge = support.x is None
        holds = "u = w = 0" if edge and support.kind == "diaphragm" else _HOLDS.get(support.kind)
        where = "" if support.x is None else f" at x = {quantity(case, support.x)}"
        yield [support.name + " edge" * edge, support.kind + where + (f": {holds}" if holds else "")]
    if data.get("orthotropy"):
        yield ["orthotropy", _words(case, data["orthotropy"])]
    for key in _LISTS:
        for i, table in enumerate(data.get(key, ())):
            yield [f"{key}[{i}]", _words(case, table, _SPRING_UNITS if key == "spring" else _UNITS)]


def _words(case: Case, table: Mapping[str, Any], units: Mapping[str, str] = _UNITS) -> str:
    def shown(key: str, value: Any) -> str:
        if key in units:
            return quantity(case, value, units[key])
        return f"{value:g}{'°' * (key == 'angle')}" if isinstance(value, float) else str(value).lower()

    return ", ".join(f"{key.replace('unit_', 'unit ')} = {shown(key, value)}" for key, value in table.items())


def _segments(case: Case) -> Block:
    problem, rows = prepare(case), []
    for i, arc in enumerate(problem.outline.segments):
        ends = [f"{j}: {quantity(case, problem.outline.joints[j])}" for j in (arc.start_joint, arc.end_joint)]
        thickness = "by course" if case.courses else quantity(case, problem.bands[0].thicknesses[i][0])
        radius = quantity(case, float(number(1 / arc.curvature))) if arc.curvature else "flat"
        rows.append([str(i), *ends, quantity(case, float(number(arc.length))), radius, thickness])
    columns = ["", "from joint (y, z)", "to joint (y, z)", "length", "radius", "thickness"]
    return Block("Segments", columns, rows, labels=3)
