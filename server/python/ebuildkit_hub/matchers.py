"""`metatools.generator.transform`: from the name of a tag to a version."""

from __future__ import annotations

import re
from collections.abc import AsyncIterable, AsyncIterator, Callable, Iterable, Mapping
from enum import Enum
from typing import Any, Optional, Union

from . import versions

Transform = Optional[Callable[[str], str]]
Filter = Union[str, list[str], None]
Tags = Union[Iterable[Any], AsyncIterable[Any]]

_ANYWHERE = r"([\d.]+(?:_p\d+)?(?:-r\d+)?)"


class SortMethod(Enum):
    DATE = "DATE"
    VERSION = "VERSION"


class VersionMatch(Enum):
    GRABBY = _ANYWHERE


class TagVersionMatch(Enum):
    GRABBY = _ANYWHERE
    STANDARD = f"^v?{_ANYWHERE}$"


class RegexMatcher:
    """Takes the first group of `regex`, wherever it is found. Only the arguments of `match` narrow the names."""

    #: The pattern when none is given, and nothing else narrows the names.
    _UNNARROWED = _ANYWHERE

    def __init__(self, regex: str | re.Pattern[str] | Enum | None = None, **narrowing: object) -> None:
        is_narrowed = narrowing.get("select") or narrowing.get("filter")
        given = regex.value if isinstance(regex, Enum) else regex
        self.regex = re.compile(given or (_ANYWHERE if is_narrowed else self._UNNARROWED))
        if not self.regex.groups:
            raise ValueError(f"The pattern {self.regex.pattern!r} needs parentheses around the version.")

    def match(
        self, input: str, select: str | None = None, filter: Filter = None, transform: Transform = None
    ) -> str | None:
        name = transform(input) if transform else input
        unwanted = [filter] if filter and isinstance(filter, str) else filter or []
        if not re.match(select or "", name) or any(re.match(pattern, name) for pattern in unwanted):
            return None
        found = self.regex.search(name)
        return found[1] if found else None

    def sortable(self, version: str) -> Any:
        # A patch level or revision becomes a local label, which PEP 440 sorts just above the plain version.
        return versions.parse(re.sub("--?|_(?=p)", "+", version.removeprefix(".")))


class TagRegexMatcher(RegexMatcher):
    """Unless the tags are narrowed, the version must be the whole name."""

    _UNNARROWED = TagVersionMatch.STANDARD.value


def create_transform(transform_data: Iterable[Mapping[str, str]]) -> Callable[[str], str]:
    steps = list(transform_data)
    for step in steps:
        if step.get("kind") != "string" or "match" not in step or "replace" not in step:
            raise ValueError(f"A transform needs `kind: string`, `match` and `replace`, and this one is {step!r}.")

    def transform(name: str) -> str:
        for step in steps:
            name = name.replace(step["match"], step["replace"])
        return name

    return transform


async def iter_tag_versions(
    tags_list: Tags,
    select: str | None = None,
    filter: Filter = None,
    matcher: RegexMatcher | None = None,
    transform: Transform = None,
    version: str | None = None,
) -> AsyncIterator[tuple[str, Any]]:
    matcher = matcher or TagRegexMatcher(select=select, filter=filter)
    for tag in [tag async for tag in tags_list] if isinstance(tags_list, AsyncIterable) else tags_list:
        found = matcher.match(tag["name"], select=select, filter=filter, transform=transform)
        if found and found == (version or found):
            yield found, tag
