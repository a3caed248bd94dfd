"""`metatools.cmd`: shell commands that the autogen itself writes."""

from __future__ import annotations

import asyncio
import logging
import subprocess
from asyncio.subprocess import Process
from collections.abc import Mapping

from .errors import BreezyError


class ShellError(BreezyError):
    pass


async def run_bg(cmd: str, env: Mapping[str, str] | None = None) -> int:
    return await (await asyncio.create_subprocess_shell(cmd, env=env)).wait()


async def capture_bg(cmd: str) -> tuple[Process, str]:
    return await _captured(cmd, None)


async def run_shell(
    cmd_list: str | list[str],
    abort_on_failure: bool = True,
    chdir: str | None = None,
    logger: logging.Logger | None = None,
) -> bool:
    """The items of a list are joined unquoted: autogens put redirections and `&&` in them."""
    command = cmd_list if isinstance(cmd_list, str) else " ".join(cmd_list)
    if logger:
        logger.info("Running %s", command)
    process, output = await _captured(command, chdir)
    if process.returncode != 0 and abort_on_failure:
        raise ShellError(f"`{command}` ended with status {process.returncode}. {output}".strip())
    return process.returncode == 0


async def _captured(command: str, folder: str | None) -> tuple[Process, str]:
    process = await asyncio.create_subprocess_shell(
        command, cwd=folder, stdout=subprocess.PIPE, stderr=subprocess.STDOUT
    )
    output, _ = await process.communicate()
    return process, output.decode(errors="replace")
