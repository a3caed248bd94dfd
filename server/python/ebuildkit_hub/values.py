"""Python values as JSON that keeps what a template can tell apart: key order, floats, tuples and objects."""

from __future__ import annotations

import datetime
import math
import types
from collections.abc import Mapping, Set, ValuesView
from contextlib import suppress
from typing import Any

MAX_DEPTH = 40
#: Attributes are followed through this many objects: `artifact.url` and `release.version.major`, but not for ever.
MAX_OBJECT_DEPTH = 2
_MAX_EXACT_INTEGER = 2**53


def encode(value: object, parents: tuple[int, ...] = (), objects: int = 0) -> object:
    if value is None or isinstance(value, (bool, str)):
        return value
    if isinstance(value, int) and abs(value) < _MAX_EXACT_INTEGER:
        return int(value)
    if isinstance(value, float) and math.isfinite(value):
        return {"$float": value}
    if id(value) in parents or len(parents) > MAX_DEPTH:
        return "..."
    inside = (*parents, id(value))
    if isinstance(value, Mapping):
        entries = [[encode(key, inside, objects), encode(item, inside, objects)] for key, item in value.items()]
        return {"$dict": entries}
    if isinstance(value, (list, Set, ValuesView)):
        return [encode(item, inside, objects) for item in value]
    if isinstance(value, tuple) and not hasattr(value, "_fields"):
        return {"$tuple": [encode(item, inside, objects) for item in value]}
    attributes = _attributes_of(value) if objects < MAX_OBJECT_DEPTH else {}
    encoded = {name: encode(item, inside, objects + 1) for name, item in attributes.items()}
    return {"$object": encoded, "$text": str(value)}


def decode(value: Any) -> Any:
    if isinstance(value, list):
        return [decode(item) for item in value]
    if not isinstance(value, dict):
        return value
    if "$dict" in value:
        return {decode(key): decode(item) for key, item in value["$dict"]}
    if "$float" in value:
        return float(value["$float"])
    # The only objects in YAML are its dates.
    return datetime.date.fromisoformat(value["$text"])


def _attributes_of(value: object) -> dict[str, object]:
    if callable(value) or isinstance(value, types.ModuleType):
        return {}
    attributes = {}
    for name in dir(value):
        # A property may fail, as an artifact's size does before the download. No template could have read it.
        with suppress(Exception):
            if not name.startswith("_") and not callable(attribute := getattr(value, name)):
                attributes[name] = attribute
    return attributes
