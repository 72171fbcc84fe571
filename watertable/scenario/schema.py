"""The JSON Schema of a scenario, made from the table of keys."""

from typing import Any

from watertable.scenario.keys import FOR_EACH, KEYS, SECTIONS


def json_schema() -> dict[str, Any]:
    """For editors. No key is required, because any may come from a parent file."""
    root = _mapping()
    root["properties"] |= {section: _mapping() for section in SECTIONS}
    axes = _mapping()
    axes["description"] = "Lists of values: one scenario per combination."
    for key in KEYS.values():
        section, _, last = key.name.rpartition(".")
        holder = root["properties"][section] if section else root
        for name in (last, *key.aliases):
            holder["properties"][name] = {"description": key.meaning, **key.schema}
        if key.name != "extends":
            axes["properties"][key.name] = {"type": "array", "items": key.schema, "minItems": 1}
    for section in SECTIONS:
        axes["properties"][section] = {
            "type": "array",
            "items": {"$ref": f"#/properties/{section}"},
        }
    root["properties"][FOR_EACH] = axes
    return {
        "$schema": "https://json-schema.org/draft/2020-12/schema",
        "title": "watertable scenario",
        **root,
    }


def _mapping() -> dict[str, Any]:
    return {"type": "object", "additionalProperties": False, "properties": {}}
