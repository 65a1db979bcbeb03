"""Bijlaard's curves: a cylinder on diaphragms, pressed in at midspan over a square of side 2 beta R.

    python bijlaard_curves.py [FOLDER]

With R = P = 1 the results under the centre of the load are his ratios M/P and NR/P. L/R is 8 and nu is 0.3.
"""

import math
import sys
from pathlib import Path

import cylshell
from cylshell_cli.plots import save_figure
from cylshell_cli.sweep import SweepTable, sweep

SLENDERNESSES = [15, 50, 100, 300]
BETAS = [0.025, 0.05, 0.075, 0.1, 0.125, 0.15, 0.2, 0.25, 0.3, 0.35, 0.4, 0.45, 0.5]

VESSEL = cylshell.Case(
    title="Bijlaard's curves: M/P and NR/P under the centre of a radial load, L/R = 8",
    material=cylshell.Material(E=1e9, nu=0.3),
    section=cylshell.Cylinder(radius=1, thickness=0.01),
    span=cylshell.Span(length=8),
    loads=[cylshell.SurfaceLoad(value=-1, direction="n")],
    probes=[cylshell.Probe(name="centre", x=4, phi=0)],
)


def solve(folder: Path, betas: list[float] = BETAS) -> SweepTable:
    return sweep(
        VESSEL,
        {
            ("label.R/t", "section.thickness"): (SLENDERNESSES, [1 / ratio for ratio in SLENDERNESSES]),
            ("label.beta", "load[0].x", "load[0].phi", "load[0].value"): (
                betas,
                [[4 - beta, 4 + beta] for beta in betas],
                [[-math.degrees(beta), math.degrees(beta)] for beta in betas],
                [-1 / (2 * beta) ** 2 for beta in betas],
            ),
        },
        [f"probe.centre.{name}" for name in ("Ms", "Mx", "Ns", "Nx")],
        output=folder / "bijlaard.csv",
    )


if __name__ == "__main__":
    folder = Path(sys.argv[1] if len(sys.argv) > 1 else ".")
    save_figure(solve(folder).chart(log="y"), folder / "bijlaard.png")
    print(f"Wrote bijlaard.csv and bijlaard.png in {folder}")
