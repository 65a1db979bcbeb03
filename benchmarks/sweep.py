"""A sweep's memory as its rows grow tenfold, and its speed on two processes against one.

    python -m benchmarks.sweep [--only memory|speed] [--rows 10000]

Each sweep is the whole command, start-up included, on the water tank, and no two rows are alike.
"""

import argparse
import json
import subprocess
import sys
import tempfile
import time
from pathlib import Path
from typing import NamedTuple

# This module imports no cylshell, because a new process inherits its parent's peak memory.
_MEASURED_COMMAND = """
import json, resource, sys
from cylshell_cli import main

status = main(sys.argv[1:])
usage = map(resource.getrusage, (resource.RUSAGE_SELF, resource.RUSAGE_CHILDREN))
print(json.dumps([each.ru_maxrss for each in usage]))
sys.exit(status)
"""
_PER_MEGABYTE = 1e6 if sys.platform == "darwin" else 1e6 / 1024
_REPEATS = 3


class Cost(NamedTuple):
    seconds: float
    sweep_megabytes: float
    worker_megabytes: float


def measure(rows: int, workers: int) -> Cost:
    with tempfile.TemporaryDirectory() as folder:
        case, output = Path(folder, "tank.toml"), Path(folder, "out.csv")
        subprocess.check_output([sys.executable, "-m", "cylshell_cli", "new", "water-tank", case])
        arguments = [f"--vary=section.thickness=8 to 16 count {rows}", "--collect=probe.*.Mx", "--quiet"]
        command = ["sweep", str(case), *arguments, f"--workers={workers}", f"--output={output}"]
        start = time.perf_counter()
        printed = subprocess.check_output([sys.executable, "-c", _MEASURED_COMMAND, *command])
        seconds = time.perf_counter() - start
        with open(output, "rb") as file:
            if sum(1 for _ in file) != rows + 2:
                sys.exit("the sweep lost rows")
    return Cost(seconds, *(peak / _PER_MEGABYTE for peak in json.loads(printed)))


def memory(rows: int) -> None:
    few, many = measure(rows, 2), measure(10 * rows, 2)
    print(f"| Peak memory | {rows:,} rows | {10 * rows:,} rows | Ratio |\n|---|---|---|---|")
    for name, before, after in zip(("The sweep", "A worker"), few[1:], many[1:], strict=True):
        print(f"| {name} | {before:.1f} MB | {after:.1f} MB | {after / before:.2f} |")


def speed(rows: int) -> None:
    # In turn, so that a busy spell on the machine falls on both.
    pairs = [(measure(rows, 1).seconds, measure(rows, 2).seconds) for _ in range(_REPEATS)]
    one, two = map(min, zip(*pairs, strict=True))
    print("| Rows | One process | Two processes | Ratio (target 1.7) |\n|---|---|---|---|")
    print(f"| {rows:,} | {one:.1f} s | {two:.1f} s | {one / two:.2f} |")


if __name__ == "__main__":
    parser = argparse.ArgumentParser(description=__doc__.split("\n")[0])
    parser.add_argument("--only", choices=("memory", "speed"))
    parser.add_argument("--rows", type=int, default=10_000, help="memory is also measured at ten times this")
    args = parser.parse_args()
    for part in (speed, memory):
        if args.only in (None, part.__name__):
            part(args.rows)
            print(flush=True)
