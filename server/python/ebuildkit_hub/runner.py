"""Loads each autogen or generator, and calls its `generate` for each of its packages."""

from __future__ import annotations

import asyncio
import copy
import dataclasses
import inspect
import logging
import os
import sys
from pathlib import Path
from types import ModuleType
from typing import Any

from . import failures, values
from .channel import Channel
from .context import Context, current, log
from .errors import BreezyError
from .hub import Namespace, create_hub
from .loopback import refuse_other_hosts

MAX_PACKAGES_AT_ONCE = 16
MAX_FETCHES_AT_ONCE = 8


def main() -> None:
    channel = Channel()
    logging.basicConfig(format="%(levelname)s: %(message)s")
    log.setLevel(logging.INFO)
    # Last on the path: a real installation of these modules wins.
    sys.path.append(str(Path(__file__).parent.parent / "fallbacks"))
    if channel.order["staysOnLoopback"]:
        sys.addaudithook(refuse_other_hosts)
    asyncio.run(_run_all(channel))
    channel.tell("done")
    sys.stderr.flush()
    # A thread that an autogen left running must not hold up the result.
    os._exit(0)


async def _run_all(channel: Channel) -> None:
    order = channel.order
    hub = create_hub(order["tempPath"])
    package_slots = asyncio.Semaphore(MAX_PACKAGES_AT_ONCE)
    fetch_slots = asyncio.Semaphore(MAX_FETCHES_AT_ONCE)

    async def run_task(number: int, task: dict[str, Any]) -> None:
        context = Context(channel, fetch_slots, task["root"], order["tempPath"], order["archivesPath"], number)
        current.set(context)
        try:
            script = _load(task["script"], f"autogen_{number}", hub)
            packages = await _packages_of(script, task["entries"], hub)
        except BaseException as error:
            failures.report(error)
            return
        wanted = [pair for pair in packages if all(pair[1].get(key) == value for key, value in order["only"].items())]
        await asyncio.gather(*(run_package(script, entry, pkginfo) for entry, pkginfo in wanted))
        await _finish_pushed(context)

    async def run_package(script: ModuleType, entry: int | None, pkginfo: dict[str, Any]) -> None:
        context = dataclasses.replace(current.get(), entry=entry, pushed=[])
        current.set(context)
        async with package_slots:
            channel.tell("started", package=f"{pkginfo.get('cat')}/{pkginfo.get('name')}")
            try:
                await script.generate(hub, **pkginfo)
            except BaseException as error:
                failures.report(error)
            await _finish_pushed(context)

    await asyncio.gather(*(run_task(number, task) for number, task in enumerate(order["tasks"])))


async def _finish_pushed(context: Context) -> None:
    while context.pushed:
        await context.pushed.pop()


def _load(path: str, name: str, hub: Namespace) -> ModuleType:
    script = sys.modules[name] = ModuleType(name)
    vars(script).update(__file__=path, hub=hub, sub_path=path)
    exec(compile(Path(path).read_bytes(), path, "exec", dont_inherit=True), vars(script))
    if not inspect.iscoroutinefunction(getattr(script, "generate", None)):
        raise BreezyError(f"{os.path.basename(path)} must define `async def generate(hub, **pkginfo)`.")
    return script


async def _packages_of(script: ModuleType, entries: list[Any], hub: Namespace) -> list[tuple[int | None, Any]]:
    """Each pkginfo, after the position of the entry that it came from."""
    defaults = getattr(script, "GLOBAL_DEFAULTS", {})
    packages = [_merge(copy.deepcopy(defaults), values.decode(entry)) for entry in entries]
    if not hasattr(script, "preprocess_packages"):
        return list(enumerate(packages))
    positions = {pkginfo["name"]: position for position, pkginfo in enumerate(packages)}
    return [(positions.get(item.get("name")), item) async for item in script.preprocess_packages(hub, packages)]


def _merge(under: Any, over: Any) -> Any:
    if isinstance(under, dict) and isinstance(over, dict):
        return {**under, **{key: _merge(under.get(key), value) for key, value in over.items()}}
    return under + over if isinstance(under, list) and isinstance(over, list) else over
