"""Coefficient tables for circular tanks, laid out like the Portland Cement Association's.

    python tank_coefficients.py [FOLDER]

The wall has height H, diameter D and thickness t, a free top and nu = 0.2. It is full of a liquid of unit
weight w. The coefficients depend only on H²/Dt and the base. A moment is positive when it stretches the
wet face.
"""

import sys
from pathlib import Path

import cylshell
from cylshell_cli.plots import save_figure
from cylshell_cli.sweep import SweepTable, sweep

# With H = w = 1, moments and shears are their own coefficients.
RADIUS = 10.0
PROPORTIONS = [0.4, 0.8, 1.2, 1.6, 2, 3, 4, 5, 6, 8, 10, 12, 14, 16]
DEPTHS = [f"{tenth / 10:.1f}H" for tenth in range(11)]
BASES = {"clamped": "Fixed base", "pinned": "Hinged base"}

TANK = cylshell.Case(
    title="Circular tanks: moment over wH³ and shear over wH²",
    material=cylshell.Material(E=1e9, nu=0.2),
    section=cylshell.Cylinder(radius=RADIUS, thickness=0.01),
    span=cylshell.Span(length=1, start="clamped", end="free"),
    loads=[cylshell.Liquid(unit_weight=1, up="x", level=1)],
    probes=[
        cylshell.Probe(name="base", x=0, phi=0),
        *(cylshell.Probe(name=depth, x=1 - i / 10, phi=0) for i, depth in enumerate(DEPTHS)),
    ],
)


def solve(folder: Path) -> SweepTable:
    thicknesses = [1 / (2 * RADIUS * proportion) for proportion in PROPORTIONS]
    return sweep(
        TANK,
        {"span.start": list(BASES), ("label.H²/Dt", "section.thickness"): (PROPORTIONS, thicknesses)},
        ["probe.base.Mx", "probe.base.Qx", *(f"probe.{d}.{q}" for q in ("Ns", "Mx") for d in DEPTHS)],
        output=folder / "tank-coefficients.csv",
    )


def print_tables(table: SweepTable) -> None:
    for base, words in BASES.items():
        rows = [row for row in table if row["span.start"] == base]
        for heading, columns, divisor, digits in (
            ("ring tension over wHR, by depth", {d: f"probe.{d}.Ns" for d in DEPTHS}, RADIUS, 3),
            ("moment over wH³, by depth", {d: f"probe.{d}.Mx" for d in DEPTHS}, 1, 4),
            ("shear over wH²", {"base": "probe.base.Qx"}, -1, 3),
        ):
            print(f"\n{words}: {heading}\nH²/Dt" + "".join(f"{name:>8}" for name in columns))
            for row in rows:
                cells = (f"{row[column] / divisor:z8.{digits}f}" for column in columns.values())
                print(f"{row['label.H²/Dt']:5.1f}" + "".join(cells))


if __name__ == "__main__":
    folder = Path(sys.argv[1] if len(sys.argv) > 1 else ".")
    table = solve(folder)
    print_tables(table)
    save_figure(table.chart(["probe.base.Mx", "probe.base.Qx"], log="x"), folder / "tank-coefficients.png")
