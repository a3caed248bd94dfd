"""`hub.pkgtools.fetch`."""

from __future__ import annotations

import base64
import codecs
import json
from datetime import timedelta
from email.message import Message
from typing import Any

from .context import current
from .errors import BreezyError, FetchError

DEFAULT_REFRESH_INTERVAL = timedelta(minutes=15)


async def get_page(
    fetchable: object,
    encoding: str | None = None,
    refresh_interval: timedelta | None = None,
    is_json: bool = False,
) -> Any:
    interval = DEFAULT_REFRESH_INTERVAL if refresh_interval is None else refresh_interval
    page = await ask_for("page", fetchable, maxAgeSeconds=interval.total_seconds())
    body = base64.b64decode(page["base64"])
    if not is_json:
        return body.decode(encoding or _charset_of(page["contentType"]), errors="replace")
    try:
        return json.loads(body.decode(encoding) if encoding else body)
    except ValueError as error:
        raise FetchError(fetchable, f"The answer from {page['url']} is not JSON: {error}") from None


async def get_url_from_redirect(fetchable: object, refresh_interval: timedelta | None = None) -> str | None:
    interval = DEFAULT_REFRESH_INTERVAL if refresh_interval is None else refresh_interval
    location: str | None = await ask_for("redirect", fetchable, maxAgeSeconds=interval.total_seconds())
    return location


async def ask_for(kind: str, fetchable: object, **fields: object) -> Any:
    url = getattr(fetchable, "url", fetchable)
    if not isinstance(url, str):
        raise TypeError(f"Only a URL or an Artifact can be fetched, not {fetchable!r}.")
    context = current.get()
    try:
        async with context.fetch_slots:
            return await context.channel.ask(kind, url=url, **fields)
    except BreezyError as error:
        raise FetchError(fetchable, str(error)) from None


def _charset_of(content_type: str) -> str:
    header = Message()
    header["content-type"] = content_type
    try:
        return codecs.lookup(header.get_content_charset("utf-8")).name
    except LookupError:
        return "utf-8"
