"""The results that only the report tabulates."""

from collections.abc import Iterator, Mapping

import numpy as np

from cylshell import FIELDS, Extreme, Folded, MethodError, Solution
from cylshell.plugin import Floats
from cylshell_cli import _summary
from cylshell_cli._summary import Block, with_unit
from cylshell_cli._text import number, percent
from cylshell_cli.plots._lines import Across, lines_across, lines_along
from cylshell_cli.plots._values import envelope_cases, extremes_of

FORCES = (*FIELDS, "N1", "N2")
STRESSES = tuple(
    f"{name}_{face}"
    for name in ("sigma_x", "sigma_s", "von_mises", "tresca")
    for face in ("inner", "mid", "outer")
)
_ENVELOPED = (*FIELDS, *_summary.STRESSES)
_MEMBER_RESULTS = ("N", "My", "Vz", "T", "M", "sigma_min", "sigma_max", "sigma_wall")
_PROBES_PER_TABLE = 6


def result_blocks(solution: Solution) -> Iterator[Block]:
    ranges = extremes_of(solution, (*FORCES, *STRESSES))
    for title, names in (
        ("Extreme displacements, forces and moments", FORCES),
        ("Extreme stresses", STRESSES),
    ):
        yield _summary.extremes_block(solution, {name: ranges[name] for name in names}, title)
    if solution.case.probes:
        yield from _probes(solution, _summary.scales({name: ranges[name] for name in _ENVELOPED}))
    yield from _summary.member_blocks(solution)
    yield from _summary.attachment_blocks(solution)


def _probes(solution: Solution, scale: Mapping[str, float]) -> Iterator[Block]:
    block, probes = _summary.probes_block(solution, scale), solution.case.probes
    across = [
        f"seg {at.segment} at {at.fraction:g}" if at.phi is None else f"phi {at.phi:g}" for at in probes
    ]
    rows = [
        [with_unit("x", solution.unit("x")), *(number(at.x, digits=6) for at in probes)],
        ["across", *across],
    ]
    yield from narrowed(block._replace(rows=[*rows, *block.rows]), _PROBES_PER_TABLE)


def narrowed(block: Block, most: int) -> Iterator[Block]:
    """In parts that fit a page's width, each with the first column."""
    starts = range(1, max(len(block.columns), 2), most)
    for first in starts:
        columns, *rows = ([*row[:1], *row[first : first + most]] for row in (block.columns, *block.rows))
        title = block.title + ", continued" * (first > 1)
        yield Block(title, columns, rows, remarks=block.remarks if first == starts[-1] else ())


def parts_of(solution: Solution) -> dict[str, Solution]:
    """Each combination; or with none, each of several load cases, unless the report is of just one."""
    names = envelope_cases(solution.case)
    if not solution.case.combinations and (solution.load_case is not None or len(names) < 2):
        return {}
    return {name or "": solution.under(name) for name in names}


def combination_blocks(solution: Solution, parts: Mapping[str, Solution]) -> Iterator[Block]:
    yield _overview(solution, parts)
    # Load cases act together, so an envelope of each alone would understate them.
    if solution.case.combinations:
        yield _summary.extremes_block(solution, solution.envelope(_ENVELOPED), "Envelope")
        try:
            if rows := list(_member_envelope(solution, parts)):
                columns = ["", "", "least", "under", "greatest", "under"]
                yield Block("Envelope in beams and rings", columns, rows, labels=2)
        except MethodError as error:
            yield Block("Envelope in beams and rings", [], [], remarks=[str(error)])
    if solution.attachments:
        yield _attachment_intensities(solution, parts)
    if solution.reactions:
        yield _reactions(parts)


def peaks_of(solution: Solution) -> tuple[Extreme, Extreme]:
    """The largest displacement along n, and the largest von Mises stress."""
    w, inner, outer = extremes_of(solution, ("w", "von_mises_inner", "von_mises_outer")).values()
    return max(w, key=lambda end: abs(end.value)), max(inner.max, outer.max, key=lambda end: end.value)


def coordinates(solution: Solution) -> str:
    return "x, segment:fraction" if isinstance(solution.case.section, Folded) else "x, phi"


def _overview(solution: Solution, parts: Mapping[str, Solution]) -> Block:
    rows, noted = [], False
    for name, part in parts.items():
        peaks = peaks_of(part)
        cells = [
            cell for end in peaks for cell in (number(end.value) + "*" * bool(end.note), _summary.place(end))
        ]
        rows.append([name, *cells, percent(part.equilibrium.residual)])
        noted = noted or any(end.note for end in peaks)
    at = f"at {coordinates(solution)}"
    stress = with_unit("von Mises", solution.unit("von_mises_mid"))
    columns = ["", with_unit("w", solution.unit("w")), at, stress, at, "out of balance"]
    remarks = ["* Near a concentrated load or a corner, where values may grow without bound."] * noted
    return Block("Largest deflection and surface stress", columns, rows, remarks=remarks)


def _members(part: Solution, x: Floats, across: Across) -> dict[str, dict[str, Floats]]:
    found = {}
    for i, name in enumerate(part.beams):
        sides = [part.beam_forces(i, x, before=before) for before in (False, True)]
        found[name] = {key: np.concatenate([side[key] for side in sides]) for key in sides[0]}
    return found | {
        name: part.ring_forces(i, segment=across.segment, fraction=across.fraction)
        for i, name in enumerate(part.rings)
    }


def _member_envelope(solution: Solution, parts: Mapping[str, Solution]) -> Iterator[list[str]]:
    if not solution.beams and not solution.rings:
        return
    x, across = lines_along(solution, 201).x, lines_across(solution, 201)
    found = {name: _members(part, x, across) for name, part in parts.items()}
    for member, results in next(iter(found.values())).items():
        for key in (key for key in _MEMBER_RESULTS if key in results):
            low = min((float(each[member][key].min()), name) for name, each in found.items())
            high = max((float(each[member][key].max()), name) for name, each in found.items())
            # What is far below the solution's own error shows as zero.
            scale = max(-low[0], high[0]) * max(1.0, 1e6 * solution.error_estimate)
            cells = [(number(value, scale), name) for value, name in (low, high)]
            row = [cell for value, name in cells for cell in (value, name * (value != "0"))]
            yield [member * (key == "N"), with_unit(key, solution.unit(key)), *row]


def _attachment_intensities(solution: Solution, parts: Mapping[str, Solution]) -> Block:
    rows = []
    for i, attachment in enumerate(solution.attachments):
        for name, part in parts.items():
            points, row = part.attachments[i].points, [attachment.name, name]
            for key in ("membrane_intensity", "intensity"):
                values = {
                    point: np.inf if at[key] is None else at[key] or 0.0 for point, at in points.items()
                }
                worst = max(values, key=values.__getitem__)
                row += [number(values[worst]), worst if key == "intensity" else worst[0]]
            rows.append(row)
    title = with_unit("Greatest stress intensity round each attachment", solution.unit("tresca_mid"))
    return Block(title, ["", "", "membrane", "at", "surface", "at"], rows, labels=2)


def _reactions(parts: Mapping[str, Solution]) -> Block:
    rows = []
    for name, part in parts.items():
        block = _summary.reactions_block(part)
        rows += [[name * (i == 0), *row] for i, row in enumerate(block.rows[: len(part.reactions)])]
    remarks = ["Moments are about each support's centre."]
    return Block("Reactions under each", ["", *block.columns], rows, labels=2, remarks=remarks)
