"""Keeps a method's failure from surfacing as a traceback."""

from collections.abc import Iterator
from contextlib import contextmanager

from cylshell._errors import CylshellError, MethodError


@contextmanager
def guarded(method: str) -> Iterator[None]:
    try:
        yield
    except CylshellError:
        raise
    except (Exception, SystemExit) as error:
        raise MethodError(f"{method} failed: {type(error).__name__}: {error}.") from error
