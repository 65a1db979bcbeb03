"""cylshell report"""

import argparse
from pathlib import Path

from cylshell import CaseError
from cylshell.files import atomic_path
from cylshell_cli import _arguments
from cylshell_cli._commands.plot import noting_missing_letters
from cylshell_cli._terminal import Terminal


def add_arguments(parser: argparse.ArgumentParser) -> None:
    _arguments.add_solving(parser)
    parser.add_argument("-o", "--output", metavar="FILE", required=True, help="the .html file to write")
    parser.add_argument(
        "--check",
        metavar="NAME",
        default="auto",
        help="the method to cross-check with, or `none` (default: the most accurate other one)",
    )
    parser.add_argument("--explain", action="store_true", help="add the method's working")
    parser.add_argument("--no-pictures", action="store_true", help="tables only, which is quicker")


def run(args: argparse.Namespace) -> int:
    from cylshell_cli.report import render_report

    if Path(args.output).suffix.lower() not in (".html", ".htm"):
        raise CaseError("", "a report's name must end in .html; a browser prints it to PDF", args.output)
    solution, terminal = _arguments.solution_from(args), Terminal()
    check = None if args.check.strip().lower() == "none" else args.check
    with noting_missing_letters(terminal):
        page = render_report(solution, check=check, explain=args.explain, pictures=not args.no_pictures)
    with atomic_path(args.output) as temporary:
        temporary.write_text(page, encoding="utf-8")
    terminal.warnings(solution.warnings)
    terminal.line(f"Wrote {args.output}")
    return 0
