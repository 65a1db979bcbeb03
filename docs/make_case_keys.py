"""Writes case-keys.md from the model's schema: python docs/make_case_keys.py"""

import json
from pathlib import Path

import cylshell

PAGE = Path(__file__).with_name("case-keys.md")
INTRODUCTION = """# Case file keys

Every key, as `cylshell schema` describes it. [Case files](case-files.md) explains how they fit together.
In Python each table is the class named under its heading, and each key is an argument of that class.
"""


def tables_in(schema):
    schema = schema.get("items", schema)
    return [table for table in schema.get("oneOf", [schema]) if "properties" in table]


def dimensions(schema):
    if "x-dimension" in schema:
        return [schema["x-dimension"]]
    inner = [*schema.get("anyOf", []), *schema.get("prefixItems", []), *filter(None, [schema.get("items")])]
    return list(dict.fromkeys(name for each in inner for name in dimensions(each)))


def section(schema, heading, path):
    rows, nested = [], []
    for key, value in schema["properties"].items():
        if inner := tables_in(value):
            name = f"[[{path}{key}]]" if value.get("type") == "array" else f"[{path}{key}]"
            nested += [line for table in inner for line in section(table, f"`{name}`", f"{path}{key}.")]
        elif "description" not in value:
            heading += f' with `{key} = "{value["const"]}"`'
        else:
            holds = ", ".join([f"`{word}`" for word in value.get("enum", [])] or dimensions(value))
            default = value.get("default", value.get("const"))
            given = (
                "required"
                if key in schema["required"]
                else ""
                if default is None
                else f"`{json.dumps(default)}`"
            )
            rows.append(f"| `{key}` | {value['description']} | {holds} | {given} |")
    head = ["", f"## {heading}", "", f"`{schema['title']}`. {schema['description']}", ""]
    return [*head, "| Key | Meaning | Holds | Default |", "|---|---|---|---|", *rows, *nested]


def page():
    return INTRODUCTION + "\n".join(section(cylshell.case_schema(), "Top level", "")) + "\n"


if __name__ == "__main__":
    PAGE.write_text(page(), encoding="utf-8")
