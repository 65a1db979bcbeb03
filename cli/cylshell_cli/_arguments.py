"""Arguments that several commands share."""

import argparse
import json
from typing import Any

import cylshell


def add_case(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("case", metavar="CASE", help="a case file, TOML or JSON")
    parser.add_argument(
        "--units", metavar="LENGTH,FORCE", type=_units, help="give results in other units, such as mm,N"
    )


def add_accuracy(parser: argparse.ArgumentParser) -> None:
    parser.add_argument(
        "--tolerance", type=float, help="the numerical error to reach (default: the case's, or 0.001)"
    )
    parser.add_argument(
        "--load", metavar="NAME", help="one load case or combination (default: all loads together)"
    )


def add_solving(parser: argparse.ArgumentParser) -> None:
    """CASE, --units, --method, --option, --tolerance and --load."""
    add_case(parser)
    parser.add_argument(
        "--method", metavar="NAME", help="see `cylshell methods` (default: the case's, or auto)"
    )
    parser.add_argument(
        "--option",
        metavar="KEY=VALUE",
        type=_option,
        action="append",
        default=[],
        help="an option of that method; may be repeated",
    )
    add_accuracy(parser)


def case_from(args: argparse.Namespace) -> cylshell.Case:
    case = cylshell.load_case(args.case)
    return case.in_units(*args.units) if args.units else case


def solution_from(args: argparse.Namespace) -> cylshell.Solution:
    solution = cylshell.solve(
        case_from(args), args.method, tolerance=args.tolerance, options=dict(args.option)
    )
    return solution.under(args.load)


def _units(text: str) -> tuple[str, str]:
    length, comma, force = text.partition(",")
    if not comma:
        raise argparse.ArgumentTypeError("give a length and a force, such as mm,N or in,lbf")
    return length.strip(), force.strip()


def _option(text: str) -> tuple[str, Any]:
    key, equals, value = text.partition("=")
    if not equals:
        raise argparse.ArgumentTypeError("write it as KEY=VALUE, such as harmonics=50")
    try:
        return key.strip(), json.loads(value)
    except ValueError:
        return key.strip(), value
