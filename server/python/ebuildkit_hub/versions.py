"""`metatools.version.generic`: any text as a version that can be sorted."""

from __future__ import annotations

import functools
import importlib
import re
from typing import Any

from . import pep440

_SPELLINGS = {"dev": "", "pre": "c", "preview": "c", "rc": "c", "-": "final-"}


@functools.total_ordering
class LegacyVersion:
    """What PEP 440 rejects. It sorts below every valid version, and by its numbers and words among its kind."""

    is_prerelease = is_postrelease = is_devrelease = False
    release = pre = post = dev = local = None

    def __init__(self, version: str) -> None:
        self.public = self.base_version = version
        key: list[tuple[int, str]] = []
        for part in [*re.findall(r"[0-9]+|[a-z]+|[^.0-9a-z]", version.lower()), "final"]:
            if part.isascii() and part.isdigit():
                key.append((int(part), ""))
                continue
            word = _SPELLINGS.get(part, part)
            # A dash marks a patch level, unless a pre-release word follows it.
            if word < "final" and key[-1:] == [(-1, "final-")]:
                key.pop()
            while key[-1:] == [(0, "")]:
                key.pop()
            key.append((-1, word))
        self._key = tuple(key)

    def __str__(self) -> str:
        return self.public

    def __hash__(self) -> int:
        return hash(self._key)

    def __eq__(self, other: object) -> bool:
        return isinstance(other, LegacyVersion) and self._key == other._key

    def __lt__(self, other: object) -> bool:
        return not isinstance(other, LegacyVersion) or self._key < other._key


class LooseVersion(tuple[tuple[int, str], ...]):
    """Compares numbers and words from left to right, so that, as in distutils, 1.0rc1 comes after 1.0."""

    __slots__ = ()

    def __new__(cls, version: str) -> LooseVersion:
        parts = re.findall(r"([0-9]+)|([a-z]+|[^.0-9a-z]+)", version)
        key: Any = [(int(number or -1), word) for number, word in parts]
        return super().__new__(cls, key)


@functools.cache
def _version_class() -> Any:
    # An autogen that imports `packaging` compares our versions with its own, so they must be of one class.
    try:
        return importlib.import_module("packaging.version").Version
    except ImportError:
        return pep440.Version


def parse(v_str: str) -> Any:
    try:
        return _version_class()(v_str)
    except ValueError:
        return LegacyVersion(v_str)
