"""What the hub's functions need to know of the run and of the package in hand."""

from __future__ import annotations

import asyncio
import logging
from contextvars import ContextVar
from dataclasses import dataclass, field
from typing import Any

from .channel import Channel

log = logging.getLogger("autogen")


@dataclass(frozen=True)
class Context:
    channel: Channel
    #: Held for each fetch, so that hundreds of crates do not mean hundreds of connections.
    fetch_slots: asyncio.Semaphore
    root: str
    temp_path: str
    archives_path: str
    #: The positions of the task in the order and of the entry in the task; no entry while the script loads.
    task: int
    entry: int | None = None
    pushed: list[asyncio.Task[None]] = field(default_factory=list)


current: ContextVar[Context] = ContextVar("context")


def warn(message: str) -> None:
    """Shown with the changes, where a log line would be missed."""
    current.get().channel.tell("warning", message=message)


async def ask(kind: str, **fields: object) -> Any:
    return await current.get().channel.ask(kind, **fields)
