"""What can go wrong, in terms a user can act on."""

from collections.abc import Iterable, Iterator
from contextlib import contextmanager


class CylshellError(Exception):
    """Base of every error that cylshell raises on purpose."""


class CaseError(CylshellError, ValueError):
    """Bad input, or a structure that cannot stand. `key` is a path such as `load[0].value`."""

    def __init__(self, key: str, cause: str, file: str | None = None) -> None:
        super().__init__(key, cause, file)
        self.key, self.cause, self.file = key, cause, file

    def __str__(self) -> str:
        return ": ".join(part for part in (self.file, self.key, self.cause) if part)


class UnsupportedCaseError(CylshellError):
    """The case is sound, but this method cannot take it."""

    def __init__(self, method: str, reason: str) -> None:
        super().__init__(method, reason)
        self.method, self.reason = method, reason

    def __str__(self) -> str:
        return f"{self.method} cannot take this case: {self.reason}"


class MethodError(CylshellError):
    """A method took the case and then failed."""


class AccuracyWarning(UserWarning):
    """Values were asked for where the error estimate does not reach."""


def below(parent: str, error: CaseError) -> CaseError:
    """The same error, with its key placed under `parent`."""
    joint = "." if parent and error.key and not error.key.startswith("[") else ""
    return CaseError(f"{parent}{joint}{error.key}", error.cause, error.file)


@contextmanager
def within(parent: str) -> Iterator[None]:
    try:
        yield
    except CaseError as error:
        raise below(parent, error) from None


def shown(value: object) -> str:
    """A user's value, quoted and cut short, with control characters escaped."""
    try:
        text = repr(value)
    except (ValueError, RecursionError):
        return "a value too large to show"
    return text if len(text) <= 60 else text[:57] + "..."


def nearest(word: str, known: Iterable[str], cutoff: float = 0.6) -> str | None:
    from difflib import get_close_matches

    by_lower = {name.lower(): name for name in known}
    matches = get_close_matches(word.lower()[:100], by_lower, n=1, cutoff=cutoff)
    return by_lower[matches[0]] if matches else None


def suggestion(word: str, known: Iterable[str]) -> str:
    names = list(known)
    match = nearest(word, names)
    if match:
        return f"did you mean {match!r}?"
    return "choose from " + ", ".join(names[:40]) if names else "there are none"
