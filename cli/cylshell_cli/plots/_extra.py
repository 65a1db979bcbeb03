"""Importing this fails, with advice, if the `plot` extra is not installed."""

from importlib.util import find_spec

from cylshell import CylshellError


class MissingExtraError(CylshellError, ImportError):
    pass


if not all(map(find_spec, ("matplotlib", "jinja2"))):
    raise MissingExtraError(
        "pictures and reports need matplotlib and Jinja2; install them with: pip install 'cylshell[plot]'"
    )
