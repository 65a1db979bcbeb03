"""The results as Markdown and as a plot."""

from collections.abc import Iterator, Mapping, Sequence
from pathlib import Path

from benchmarks.peers.ladder import Ladder
from benchmarks.peers.plan import ACCURACY, OURS, PROGRAMS, targets

Results = Mapping[str, Mapping[str, Ladder]]


def markdown(results: Results) -> str:
    peers = [name for name in next(iter(results.values())) if name != OURS]
    titles = [PROGRAMS[name].title for name in peers]
    rows = {
        measure: [
            [case, _ours(found[OURS]), *(_cell(name, found[name], measure) for name in peers)]
            for case, found in results.items()
        ]
        for measure in ("displacements", "all_fields")
    }
    for measure, table in rows.items():
        for row, (case, found) in zip(table, results.items(), strict=True):
            row += _verdicts(case, found, measure)
    header = ["Case", "cylshell", *titles, "Fastest peer / ours", "OpenSees / ours"]
    lines = [
        f"Every program to {ACCURACY:.1%} on displacements, forces and moments.",
        *_table(header, rows["all_fields"]),
        f"Peers to {ACCURACY:.1%} on displacements alone; cylshell still at that tolerance on every field.",
        *_table(header, rows["displacements"]),
        "Each cell gives time, error and setting. A peer marked * never reached the accuracy: the cell has",
        "its best run, and a ratio marked > is a lower bound, from the finest run that it made.",
        "",
        *_notes(results),
    ]
    return "\n".join(lines)


def plot(results: Results, path: Path) -> None:
    from matplotlib.figure import Figure
    from matplotlib.lines import Line2D

    columns = min(len(results) + 1, 4)
    rows = len(results) // columns + 1
    figure = Figure(figsize=(3.2 * columns, 3 * rows + 0.4), layout="constrained")
    panels = list(figure.subplots(rows, columns, sharex=True, sharey=True, squeeze=False).flat)
    colours = {name: f"C{i}" for i, name in enumerate(PROGRAMS)}
    floor = 1e-6
    for axes, (case, found) in zip(panels, results.items(), strict=False):
        for name, ladder in found.items():
            seconds = [run.seconds for run in ladder.runs]
            for measure, style in (("displacements", "o-"), ("all_fields", ":")):
                percent = [100 * max(getattr(run, measure), floor) for run in ladder.runs]
                axes.loglog(seconds, percent, style, color=colours[name], markersize=3, linewidth=1.2)
        axes.axhline(100 * ACCURACY, color="0.3", linewidth=0.8, linestyle="--")
        axes.set(title=case, ylim=(70 * floor, 100))
        axes.tick_params(labelbottom=True)
        axes.grid(alpha=0.3)
    for axes in panels[len(results) :]:
        axes.set_axis_off()
    keys = [
        Line2D([], [], color=colours[name], label=PROGRAMS[name].title)
        for name in next(iter(results.values()))
    ]
    keys.append(Line2D([], [], color="0.3", marker="o", markersize=3, label="displacements"))
    keys.append(Line2D([], [], color="0.3", linestyle=":", label="all fields"))
    keys.append(Line2D([], [], color="0.3", linestyle="--", label=f"{ACCURACY:.1%}"))
    panels[len(results)].legend(handles=keys, loc="center", frameon=False)
    figure.supxlabel("Time to build, solve and read the probes (s)")
    figure.supylabel(f"Error at the probes (%; less than {100 * floor:g} is drawn at that)")
    figure.savefig(path, dpi=110)


def _table(header: Sequence[str], rows: Sequence[Sequence[str]]) -> list[str]:
    return ["", *("| " + " | ".join(row) + " |" for row in (header, ["---"] * len(header), *rows)), ""]


def _time(seconds: float) -> str:
    return f"{seconds:.1f} s" if seconds >= 0.9995 else f"{1000 * seconds:.3g} ms"


def _error(share: float) -> str:
    return "<0.001%" if share < 1e-5 else f"{100 * share:.2g}%" if share < 0.99 else ">99%"


def _our_seconds(ladder: Ladder) -> float | None:
    return next((run.seconds for run in ladder.runs if run.rung == ACCURACY >= run.all_fields), None)


def _ours(ladder: Ladder) -> str:
    runs = [run for run in ladder.runs if run.rung == ACCURACY]
    return f"{_time(runs[0].seconds)}, {_error(runs[0].all_fields)}" if runs else "-"


def _cell(program: str, ladder: Ladder, measure: str) -> str:
    if not ladder.runs:
        return "-"
    run, mark = ladder.best(measure), "" if ladder.first_accurate(measure) else "*"
    return f"{_time(run.seconds)}, {_error(getattr(run, measure))}{mark}, {run.rung} {PROGRAMS[program].unit}"


def _verdicts(case: str, found: Mapping[str, Ladder], measure: str) -> list[str]:
    ours, times = _our_seconds(found[OURS]), {}
    for name, ladder in found.items():
        if name != OURS and ladder.runs:
            run = ladder.first_accurate(measure)
            times[name] = (run or ladder.runs[-1]).seconds, run is None

    def verdict(time: tuple[float, bool] | None, target: int | None) -> str:
        if ours is None or time is None:
            return "-"
        ratio, bound = time[0] / ours, time[1]
        text = f"{'>' * bound}{ratio:.{0 if ratio >= 100 else 1}f}"
        outcome = "met" if ratio >= (target or 0) else "not shown" if bound else "MISSED"
        return f"{text} (target {target}: {outcome})" if target else text

    against_fastest, against_opensees = targets(case)
    return [
        verdict(min(times.values(), default=None), against_fastest),
        verdict(times.get("opensees"), against_opensees),
    ]


def _notes(results: Results) -> Iterator[str]:
    cases: dict[tuple[str, str], list[str]] = {}
    for case, found in results.items():
        for name, ladder in found.items():
            if not ladder.first_accurate("displacements"):
                cases.setdefault((PROGRAMS[name].title, ladder.stopped), []).append(case)
    for (title, stopped), names in sorted(cases.items()):
        yield f"- {', '.join(names)}: {title} {stopped}."
