"""A load in words, with its units."""

from collections.abc import Iterator, Sequence
from typing import Any

import cylshell
from cylshell import Case
from cylshell_cli._text import number


def quantity(case: Case, value: float | Sequence[float], unit: str = "{L}") -> str:
    """`unit` is a pattern in the case's length {L} and force {F}."""
    figures = [number(part, digits=6) for part in (value if isinstance(value, Sequence) else [value])]
    text = f"({', '.join(figures)})" if isinstance(value, Sequence) else figures[0]
    return text if case.units is None else f"{text} {unit.format(L=case.units.length, F=case.units.force)}"


def describe_load(case: Case, load: Any) -> str:
    return ", ".join((_what(case, load), *_where(case, load)))


def _what(case: Case, load: Any) -> str:
    match load:
        case cylshell.SelfWeight():
            return f"self weight, along -{load.up}"
        case cylshell.SurfaceLoad():
            text = f"{quantity(case, load.value, '{F}/{L}²')} along {load.direction}"
            return f"surface load {text}{' on plan' * load.projected}"
        case cylshell.LineLoad():
            return f"line load {quantity(case, load.value, '{F}/{L}')} along {load.direction}"
        case cylshell.PointLoad():
            return f"point load {quantity(case, load.value, '{F}')} along {load.direction}"
        case cylshell.Liquid():
            weight = quantity(case, load.unit_weight, "{F}/{L}³")
            return f"liquid {load.side}, {weight}, up to {load.up} = {quantity(case, load.level)}"
        case cylshell.Temperature():
            rise = " to ".join(f"{part:g}°" for part in _parts(load.rise))
            parts = [f"rise {rise}"] * bool(rise) + [
                f"difference {part:g}°" for part in _parts(load.difference)
            ]
            return f"temperature {' and '.join(parts)}"
        case cylshell.EdgeMoment():
            return f"moment {quantity(case, load.value, '{F}·{L}/{L}')} at the {load.at}"
        case cylshell.EndCap():
            ends = "both ends" if load.at == "both" else f"the {load.at}"
            return f"thrust of {quantity(case, load.pressure, '{F}/{L}²')} on {ends}"
    footprint = " by ".join(quantity(case, side) for side in load.size or ())
    return (
        f"{load.name or 'attachment'} on {footprint or f'a diameter of {quantity(case, load.diameter)}'}: "
        f"force {quantity(case, load.force, '{F}')} and moment {quantity(case, load.moment, '{F}·{L}')} "
        "in (x, s, n)"
    )


def _where(case: Case, load: Any) -> Iterator[str]:
    if harmonics := getattr(load, "harmonics", None):
        yield f"times a cosine series of {len(harmonics)} terms"
    yield from (f"times a table {key}" for key in ("along", "around") if getattr(load, key, None))
    if x := _parts(getattr(load, "x", None)):
        yield "x = " + " to ".join([*(number(part, digits=6) for part in x[:-1]), quantity(case, x[-1])])
    if phi := _parts(getattr(load, "phi", None)):
        yield "phi = " + " to ".join(f"{part:g}°" for part in phi)
    if segments := getattr(load, "segments", None):
        yield f"segment{'s' * (len(segments) > 1)} {', '.join(map(str, segments))}"
    if getattr(load, "segment", None) is not None:
        yield f"at {load.fraction:g} of segment {load.segment}"


def _parts(value: float | Sequence[float] | None) -> Sequence[float]:
    return () if value is None else value if isinstance(value, Sequence) else (value,)
