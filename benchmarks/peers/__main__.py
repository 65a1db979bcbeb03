"""Times cylshell and its peers on the same cases, to the same accuracy.

    pip install -r benchmarks/requirements.txt
    python -m benchmarks.peers

Each program runs alone on one thread, warm, and is timed (processor time, least of the repeats) on building
its model, solving it and reading the probes. Nothing is kept between repeats. No program uses symmetry.
Errors are measured against cylshell's general-strip at a far tighter tolerance. Each peer's settings and
refinements are in plan.py. The time of panels includes the garbage collection that it runs for each domain.
"""

import argparse
import json
import os
import platform
import re
import sys
import tempfile
from dataclasses import asdict
from importlib import metadata
from pathlib import Path
from typing import Any

import cylshell
from benchmarks.peers import report
from benchmarks.peers.ladder import Ladder, climb, starting_rung
from benchmarks.peers.plan import ACCURACY, CASES, OURS, PROGRAMS
from cylshell.files import atomic_path

_ONE_THREAD = ("OMP_NUM_THREADS", "OPENBLAS_NUM_THREADS", "MKL_NUM_THREADS", "CCX_NPROC_EQUATION_SOLVER")


def main() -> None:
    args = _arguments()
    os.environ.update(dict.fromkeys(_ONE_THREAD, "1"))
    cases = [name for name in CASES if name in args.only] or CASES
    named = [name for name in PROGRAMS if name in args.only] or PROGRAMS
    earlier = json.loads(args.start_from.read_text())["results"] if args.start_from else {}
    results: dict[str, dict[str, Ladder]] = {}
    doubts: dict[str, float] = {}
    with tempfile.TemporaryDirectory() as scratch:
        os.environ["TMPDIR"] = scratch
        for name in cases:
            case, results[name] = cylshell.example(name), {}
            tight = cylshell.solve(case, "general-strip", tolerance=ACCURACY / 100)
            reference, doubts[name] = tight.probes, tight.error_estimate
            for program in dict.fromkeys([OURS, *named]):
                start = starting_rung(program, earlier.get(name, {}).get(program, {}).get("runs", []))
                ladder = results[name][program] = climb(
                    program, name, case.to_dict(), reference, args.cap, start
                )
                print(f"{name}, {program}: {len(ladder.runs)} runs; {ladder.stopped}", file=sys.stderr)
            # After every case, so that an interrupted run leaves what it has.
            text = _write(results, doubts, args.output, args.cap)
    print(text)
    print(f"Wrote peers.md, peers.json and peers.png in {args.output}", file=sys.stderr)


def _arguments() -> argparse.Namespace:
    parser = argparse.ArgumentParser("python -m benchmarks.peers", description=__doc__.split("\n")[0])
    parser.add_argument(
        "--only",
        nargs="+",
        choices=[*CASES, *PROGRAMS],
        default=[],
        metavar="NAME",
        help="these cases, these programs, or both",
    )
    parser.add_argument(
        "--cap", type=float, default=8.0, help="the seconds that one run may take (default: 8)"
    )
    parser.add_argument(
        "--start-from",
        type=Path,
        metavar="JSON",
        help="skip the rungs that these earlier results show too coarse",
    )
    parser.add_argument(
        "--output", type=Path, default=Path("build/peers"), help="the folder for peers.md, .json and .png"
    )
    return parser.parse_args()


def _write(results: report.Results, doubts: dict[str, float], folder: Path, cap: float) -> str:
    machine = _machine()
    doubt = f"The references' own error estimates are at most {100 * max(doubts.values()):.1g}%."
    versions = "; ".join(f"{key} {value}" for key, value in machine.items())
    text = "\n\n".join([report.markdown(results), doubt, versions])
    ladders = {case: {name: asdict(each) for name, each in found.items()} for case, found in results.items()}
    record = {
        "accuracy": ACCURACY,
        "cap": cap,
        "machine": machine,
        "reference_errors": doubts,
        "results": ladders,
    }
    folder.mkdir(parents=True, exist_ok=True)
    for name, content in (("peers.md", text), ("peers.json", json.dumps(record, indent=1))):
        with atomic_path(folder / name) as path:
            path.write_text(content + "\n")
    with atomic_path(folder / "peers.png") as path:
        report.plot(results, path)
    return text


def _machine() -> dict[str, Any]:
    cpuinfo = Path("/proc/cpuinfo")
    model = re.search(r"model name\s*: (.*)", cpuinfo.read_text()) if cpuinfo.exists() else None
    machine = {"processor": model[1] if model else platform.machine(), "Python": platform.python_version()}
    installed = {found.name.lower(): found.version for found in metadata.distributions()}
    wanted = ["numpy", "scipy", *(program.distribution for program in PROGRAMS.values())]
    return machine | {name: installed[name] for name in wanted if name and name in installed}


if __name__ == "__main__":
    main()
