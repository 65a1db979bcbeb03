"""cylshell new"""

import argparse
from pathlib import Path

import cylshell
from cylshell.files import atomic_path
from cylshell_cli._text import printable


def add_arguments(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("name", metavar="NAME", help="an example, from `cylshell examples`")
    parser.add_argument(
        "file", metavar="FILE", nargs="?", help="where to write it, as .toml or .json (default: NAME.toml)"
    )


def run(args: argparse.Namespace) -> int:
    name = args.name.removesuffix(".toml")
    case, path = cylshell.example(name), Path(args.file or f"{name}.toml")
    if path.is_dir():
        path /= f"{name}.toml"
    text = cylshell.format_case(case, "json") if path.suffix.lower() == ".json" else cylshell.examples()[name]
    with atomic_path(path, replace=False) as temporary:
        temporary.write_text(text, encoding="utf-8")
    print(f"Wrote {printable(str(path))}. Edit it, then solve it with `cylshell run`.")
    return 0
