"""`hub.pkgtools.pages`."""

from __future__ import annotations

from collections.abc import Callable, Iterable
from html.parser import HTMLParser
from typing import Any

from . import versions
from .fetch import get_page


class _LinkCollector(HTMLParser):
    def __init__(self) -> None:
        super().__init__()
        self.links: list[str] = []

    def handle_starttag(self, tag: str, attrs: list[tuple[str, str | None]]) -> None:
        if tag == "a":
            self.links += [value or "" for name, value in attrs if name == "href"][:1]


async def iter_links(
    base_url: str,
    match_fn: Callable[[str], Any],
    fixup_fn: Callable[[Any], Any] | None = None,
    first_match: bool = False,
) -> Any:
    collector = _LinkCollector()
    collector.feed(await get_page(base_url))
    collector.close()
    matches = (match for match in map(match_fn, collector.links) if match)
    results = map(fixup_fn, matches) if fixup_fn else matches
    return next(results, None) if first_match else list(results)


def latest(items: Iterable[Any], dict_key: str | None = None, attr: str | None = None) -> Any:
    if dict_key and attr:
        raise ValueError("latest() takes dict_key or attr, not both.")

    def version_of(item: Any) -> Any:
        return versions.parse(item[dict_key] if dict_key else getattr(item, attr) if attr else item)

    return max(items, key=version_of, default=None)
