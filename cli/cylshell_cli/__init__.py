"""The cylshell command."""

import json
import sys

import cylshell


def main() -> int:
    solution = cylshell.solve(cylshell.load_case(sys.argv[2]), sys.argv[sys.argv.index("--method") + 1])
    print(json.dumps(solution.to_dict()))
    return 0
