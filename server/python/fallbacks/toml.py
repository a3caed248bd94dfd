"""As much of the `toml` package as pypi-compat-1 uses, for a Python that has only `tomllib`."""

from __future__ import annotations

import sys
from typing import IO, Any

if sys.version_info < (3, 11):
    raise ModuleNotFoundError("No module named 'toml'", name="toml")

import tomllib

TomlDecodeError = tomllib.TOMLDecodeError
loads = tomllib.loads


def load(f: IO[str]) -> dict[str, Any]:
    return loads(f.read())
