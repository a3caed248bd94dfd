"""Lines of JSON to and from ebuildkit, which does all fetching, rendering and writing."""

from __future__ import annotations

import asyncio
import itertools
import json
import os
import signal
import sys
import threading
from concurrent.futures import Future, InvalidStateError
from contextlib import suppress
from typing import Any

from .errors import BreezyError


class Channel:
    def __init__(self) -> None:
        # The autogen and its subprocesses keep harmless streams: `print` reaches the log, `input` an empty file.
        self._incoming = os.fdopen(os.dup(0), encoding="utf-8")
        self._outgoing = os.fdopen(os.dup(1), "w", encoding="utf-8")
        os.dup2(os.open(os.devnull, os.O_RDONLY), 0)
        os.dup2(2, 1)
        sys.stdout = sys.stderr
        self._numbers = itertools.count()
        self._waiting: dict[int, Future[Any]] = {}
        self._writing = threading.Lock()
        self.order: dict[str, Any] = json.loads(self._incoming.readline())
        threading.Thread(target=self._read_answers, daemon=True).start()

    def tell(self, kind: str, **fields: object) -> None:
        line = json.dumps({"kind": kind, **fields})
        with self._writing:
            self._outgoing.write(line + "\n")
            self._outgoing.flush()

    def request(self, kind: str, **fields: object) -> Future[Any]:
        """It fails with a BreezyError if ebuildkit could not do what was asked."""
        number = next(self._numbers)
        answer = self._waiting[number] = Future()
        self.tell(kind, id=number, **fields)
        return answer

    async def ask(self, kind: str, **fields: object) -> Any:
        return await asyncio.wrap_future(self.request(kind, **fields))

    def _read_answers(self) -> None:
        for line in self._incoming:
            message = json.loads(line)
            answer = self._waiting.pop(message["id"])
            # The autogen may have cancelled the task that asked.
            with suppress(InvalidStateError):
                if "error" in message:
                    answer.set_exception(BreezyError(message["error"]))
                else:
                    answer.set_result(message.get("result"))
        # ebuildkit is gone, and so is its timeout: end this process and those that it started.
        if sys.platform != "win32" and os.getpgrp() == os.getpid():
            os.killpg(0, signal.SIGKILL)
        os._exit(1)
