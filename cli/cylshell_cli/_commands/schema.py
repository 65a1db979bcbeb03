"""cylshell schema"""

import argparse
import json

import cylshell


def add_arguments(parser: argparse.ArgumentParser) -> None:
    parser.epilog = (
        "Save it as case.schema.json, and start a TOML case with the line: #:schema case.schema.json"
    )


def run(args: argparse.Namespace) -> int:
    print(json.dumps(cylshell.case_schema(), indent=2))
    return 0
