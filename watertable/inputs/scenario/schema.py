"""The JSON Schema of a scenario, made from the table of keys."""

from typing import Any
from urllib.parse import quote

from watertable.inputs.scenario.keys import FOR_EACH, KEYS, MONTHS, MONTHS_SCHEMA, SEASONS, SECTIONS

Schema = dict[str, Any]


def json_schema() -> Schema:
    """Build the schema. No key is required, since any may come from a parent file."""
    keys = _keys()
    ours = [name for name in keys if name != "extends"]
    axes = {name: {"type": "array", "items": _same_as(name), "minItems": 1} for name in ours}
    for section in SECTIONS:  # its lists may also stand under its name
        lists = {k.partition(".")[2]: v for k, v in axes.items() if k.startswith(f"{section}.")}
        axes[section] = {"anyOf": [axes[section], _mapping(lists)]}
    season = {name: _same_as(name) for name in ours if name != "season"} | {MONTHS: MONTHS_SCHEMA}
    keys[FOR_EACH] = _mapping(axes) | {"description": "Lists: one scenario per combination."}
    keys[SEASONS] = {
        "description": "Names, each with its months and keys to override: one sheet each.",
        "type": ["object", "null"],
        "additionalProperties": _mapping(season),
    }
    return {
        "$schema": "https://json-schema.org/draft/2020-12/schema",
        "title": "watertable scenario",
        **_mapping(keys),
        "type": "object",
    }


def _keys() -> dict[str, Schema]:
    """Describe each key twice: inside its section, and by its dotted name."""
    keys = {section: _mapping({}) for section in SECTIONS}
    for key in KEYS.values():
        section, _, last = key.name.rpartition(".")
        keys[key.name] = {"description": key.meaning, **_or_empty(key.schema)}
        holder = keys[section]["properties"] if section else keys
        holder |= dict.fromkeys((last, *key.aliases), keys[key.name])
    keys["supply"]["type"] += ["string", "integer", "array"]  # in words
    keys["tank"]["type"] += ["string"]  # vessels by name
    return keys


def _or_empty(schema: Schema) -> Schema:
    if "enum" in schema:
        return {"enum": [*schema["enum"], None]}
    kinds = schema["type"]
    return schema | {"type": [*([kinds] if isinstance(kinds, str) else kinds), "null"]}


def _same_as(name: str) -> Schema:
    return {"$ref": f"#/properties/{quote(name)}"}


def _mapping(properties: dict[str, Schema]) -> Schema:
    return {"type": ["object", "null"], "additionalProperties": False, "properties": properties}
