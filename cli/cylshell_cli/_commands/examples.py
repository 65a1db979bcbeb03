"""cylshell examples"""

import argparse
import tomllib

import cylshell
from cylshell_cli._terminal import Terminal


def add_arguments(parser: argparse.ArgumentParser) -> None:
    parser.epilog = "`cylshell new NAME` writes one out."


def run(args: argparse.Namespace) -> int:
    terminal = Terminal()
    rows = [[name, tomllib.loads(text)["title"]] for name, text in cylshell.examples().items()]
    terminal.table(["name", "title"], rows, labels=2)
    terminal.line("`cylshell new NAME` writes one out to edit.", "dim")
    return 0
