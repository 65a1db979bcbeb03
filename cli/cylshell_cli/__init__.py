"""What people touch: the command, plots, the report, sweeps and the web service."""

from cylshell_cli._main import main

__all__ = ["main"]
