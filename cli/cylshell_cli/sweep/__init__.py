"""Solves many variations of a case into a table that survives interruption. See docs/sweeps.md."""

from cylshell_cli.sweep._run import sweep
from cylshell_cli.sweep._table import SweepTable, read_sweep

__all__ = ["SweepTable", "read_sweep", "sweep"]
