"""Runs a page of the manual as its reader would, in the current folder.

A fenced block that names a file is saved under that name. `sh` blocks hold cylshell commands, `python`
blocks hold code, and `pycon` blocks hold code with its output, which must match to the last digit but one.
"""

import doctest
import re
import shlex
from pathlib import Path

from cylshell_cli import main

_BLOCK = re.compile(r"^```(\w+) ?(\S*)\n(.*?)^```", re.DOTALL | re.MULTILINE)
NUMBER = re.compile(r"-?\d+(?:\.\d+)?")


class _AllowingForRounding(doctest.OutputChecker):
    def check_output(self, want: str, got: str, optionflags: int) -> bool:
        if NUMBER.sub("#", want).split() != NUMBER.sub("#", got).split():
            return False
        return all(
            abs(float(wanted) - float(found)) <= 1.001 * 10 ** -len(wanted.partition(".")[2])
            for wanted, found in zip(NUMBER.findall(want), NUMBER.findall(got), strict=True)
        )


def run_page(page: Path) -> str:
    """Returns the output that the page shows, once it has proved true."""
    names: dict[str, object] = {}
    shown = ""
    for language, file, body in _BLOCK.findall(page.read_text(encoding="utf-8")):
        if file:
            Path(file).write_text(body, encoding="utf-8")
        elif language == "sh":
            _run_commands(body)
        elif language == "python":
            exec(body, names)
        elif language == "pycon":
            session = doctest.DocTestParser().get_doctest(body, {}, page.name, str(page), 0)
            session.globs = names
            if (
                doctest.DocTestRunner(_AllowingForRounding(), verbose=False)
                .run(session, clear_globs=False)
                .failed
            ):
                raise AssertionError(f"{page.name} shows output that its code does not give")
            shown += "".join(example.want for example in session.examples)
    return shown


def _run_commands(body: str) -> None:
    for line in body.replace("\\\n", " ").splitlines():
        program, *arguments = shlex.split(line, comments=True)
        if program != "cylshell" or main(arguments) != 0:
            raise AssertionError(f"this command failed: {line}")
