"""Solves one circular arc between two diaphragms, for any eighth-order theory.

Each sine harmonic along x is solved exactly across the arc: a particular solution, plus four exponential
waves that die away from each edge and from each change of load. This package joins them to the supports,
springs and beams, and sums the harmonics. The equations come from an `ArcTheory`:

    response = solve_arc(problem, MyTheory(...))
"""

from cylshell.numerics.arcs._series import solve_arc
from cylshell.numerics.arcs._theory import ArcTheory, State, quartic_roots

__all__ = ["ArcTheory", "State", "quartic_roots", "solve_arc"]
