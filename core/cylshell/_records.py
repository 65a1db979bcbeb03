"""Bases that give attrs classes their repr, equality and hash.

Having attrs generate these for every class would triple the time it takes to define them, on every run.
"""

from typing import Any


class Record:
    """Shows the public fields that differ from their defaults."""

    __slots__ = ()

    def __repr__(self) -> str:
        fields: Any = self.__attrs_attrs__  # type: ignore[attr-defined]
        values = (
            (field, getattr(self, field.name))
            for field in fields
            if not field.name.startswith("_") and field.repr
        )
        shown = (
            f"{field.name}={value!r}" for field, value in values if not _is_default(value, field.default)
        )
        return f"{type(self).__name__}({', '.join(shown)})"


class Value(Record):
    """Equal when its class and fields are."""

    __slots__ = ()

    def _compared(self) -> tuple[Any, ...]:
        return tuple(getattr(self, field.name) for field in self.__attrs_attrs__ if field.eq)  # type: ignore[attr-defined]

    def __eq__(self, other: object) -> bool:
        return (
            isinstance(other, Value) and type(other) is type(self) and self._compared() == other._compared()
        )

    def __hash__(self) -> int:
        return hash(self._compared())


def _is_default(value: Any, default: Any) -> bool:
    return type(value) is type(default) and bool(value == default)
