"""Reads text as any editor saves it, and writes files whole or not at all."""

import codecs
import os
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path

from cylshell._errors import CaseError
from cylshell._limits import MAX_FILE_BYTES

_MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
    (codecs.BOM_UTF8, "utf-8-sig"),
)


def read_bytes(path: str | os.PathLike[str], limit: int = MAX_FILE_BYTES) -> bytes:
    try:
        with open(path, "rb") as file:
            data = file.read(limit + 1)
    except (OSError, ValueError) as error:
        raise CaseError(
            "", f"cannot be read: {getattr(error, 'strerror', None) or error}", os.fspath(path)
        ) from None
    if len(data) > limit:
        raise CaseError("", f"is larger than the limit of {limit / 1e6:g} MB", os.fspath(path))
    return data


def decode_text(data: bytes) -> tuple[str, bool]:
    """The text with plain line ends, and whether its code page had to be guessed."""
    encoding = next((name for mark, name in _MARKS if data.startswith(mark)), "utf-8")
    even, odd = data[0:200:2].count(0), data[1:200:2].count(0)
    if encoding == "utf-8" and max(even, odd) > min(len(data), 200) / 4:
        encoding = "utf-16-le" if odd > even else "utf-16-be"
    try:
        text, guessed = data.decode(encoding), False
    except UnicodeDecodeError:
        if encoding != "utf-8":
            raise CaseError("", f"is damaged: it starts as {encoding} but does not go on so") from None
        text, guessed = data.decode("cp1252", errors="replace"), True
    if "\0" in text:
        raise CaseError("", "is not a text file; save a spreadsheet as CSV, and a document as plain text")
    return text.replace("\r\n", "\n").replace("\r", "\n").lstrip("\ufeff").rstrip("\x1a"), guessed


@contextmanager
def atomic_path(path: str | os.PathLike[str], *, replace: bool = True) -> Iterator[Path]:
    """Gives a temporary path to write to, which becomes `path` only if the block succeeds."""
    import secrets
    import shutil

    target = Path(os.path.realpath(path))
    temporary = target.with_name(f".{secrets.token_hex(6)}.part{target.suffix}")
    try:
        if target.exists() and not target.is_file():
            raise CaseError("", "cannot be written: it is not an ordinary file", os.fspath(path))
        yield temporary
        with open(temporary, "rb+") as file:
            os.fsync(file.fileno())
        if not replace:
            # Claiming the name first leaves no moment in which another file could be overwritten.
            os.close(os.open(path, os.O_CREAT | os.O_EXCL | os.O_WRONLY, 0o666))
        if target.exists():
            shutil.copymode(target, temporary)
        os.replace(temporary, target)
    except FileExistsError:
        raise CaseError(
            "", "already exists, and was left as it is; choose another name", os.fspath(path)
        ) from None
    except OSError as error:
        raise CaseError("", f"cannot be written: {error.strerror or error}", os.fspath(path)) from None
    finally:
        if os.path.lexists(temporary):
            temporary.unlink()
