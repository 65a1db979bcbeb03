"""Lays a case out as people write it: one header for each table, and short lists on one line."""

from typing import Any

import tomli_w

_WIDTH = 100


def as_toml(data: dict[str, Any]) -> str:
    return "\n".join(_table(data, "")) + "\n"


def _is_tables(value: Any) -> bool:
    return isinstance(value, list) and bool(value) and isinstance(value[0], dict)


def _table(table: dict[str, Any], path: str) -> list[str]:
    lines, later = [], []
    for key, value in table.items():
        name = _key(key)
        if _is_tables(value):
            later += [
                line for item in value for line in ("", f"[[{path}{name}]]", *_table(item, f"{path}{name}."))
            ]
        elif isinstance(value, dict) and (path, key) not in (("", "units"), ("combination.", "factors")):
            later += ["", f"[{path}{name}]", *_table(value, f"{path}{name}.")]
        elif isinstance(value, list) and len(_inline(value)) > _WIDTH:
            lines += [f"{name} = [", *(f"    {_inline(item)}," for item in value), "]"]
        else:
            lines.append(f"{name} = {_inline(value)}")
    return lines + later


def _key(key: str) -> str:
    return tomli_w.dumps({key: 0}).removesuffix(" = 0\n")


def _inline(value: Any) -> str:
    if isinstance(value, list):
        return "[" + ", ".join(map(_inline, value)) + "]"
    if isinstance(value, dict):
        return "{ " + ", ".join(f"{_key(key)} = {_inline(item)}" for key, item in value.items()) + " }"
    return tomli_w.dumps({"v": value}).removeprefix("v = ").removesuffix("\n")
