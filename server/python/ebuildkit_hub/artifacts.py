"""Distfiles: an `Archive` is built here, an `Artifact` is downloaded."""

from __future__ import annotations

import hashlib
import json
import os
import re
import shutil
import tempfile
from collections.abc import Mapping
from datetime import datetime, timezone
from pathlib import Path
from types import SimpleNamespace
from typing import Any

from . import packing
from .context import current, log
from .errors import BreezyError, FetchError
from .fetch import ask_for

_ARCHIVE_HOST = "https://direct.funtoo.org"
_CHUNK_BYTES = 1 << 20


class Archive:
    def __init__(self, final_name: str) -> None:
        if not re.fullmatch(r"[^\s/\\\"$`]+", final_name) or final_name in (".", ".."):
            raise BreezyError(f"{final_name!r} cannot be the name of a distfile. Give a plain final_name.")
        self.final_name = final_name
        self._top_directory = ""
        self._path: str | None = None
        self._hashes: dict[str, Any] | None = None
        self._scratch: str | None = None

    def __repr__(self) -> str:
        return f"<{type(self).__name__} {self.final_name}>"

    @property
    def url(self) -> str:
        digest = self.hash("sha512")
        return f"{_ARCHIVE_HOST}/{digest[:2]}/{digest[2:4]}/{digest[4:6]}/{digest}"

    @property
    def src_uri(self) -> str:
        return f"{self.url} -> {self.final_name}"

    @property
    def final_path(self) -> str:
        if self._path is None:
            raise BreezyError(f"{self.final_name} is not there yet: await its fetch() or store() first.")
        return self._path

    @property
    def hashes(self) -> dict[str, Any]:
        if self._hashes is None:
            self._hashes = _hash_file(self.final_path)
        return self._hashes

    @property
    def final_data(self) -> dict[str, Any] | None:
        return self.hashes if self._path else None

    @property
    def size(self) -> int:
        return os.path.getsize(self.final_path)

    @property
    def blos_object(self) -> SimpleNamespace:
        """The file's record in metatools' store, of which autogens read the path."""
        return SimpleNamespace(blob=SimpleNamespace(path=self.final_path))

    def hash(self, name: str) -> str:
        return str(self.hashes[name])

    @property
    def extract_path(self) -> str:
        return self._scratch_path("extract")

    @property
    def work_path(self) -> str:
        return self._scratch_path("work")

    @property
    def top_path(self) -> str:
        return os.path.normpath(os.path.join(self.extract_path, self._top_directory))

    def extract(self) -> None:
        packing.unpack(self.final_path, self.final_name, self.extract_path)

    def cleanup(self) -> None:
        shutil.rmtree(self.extract_path, ignore_errors=True)

    async def create_work_path(self) -> None:
        shutil.rmtree(self.work_path, ignore_errors=True)
        os.makedirs(self.work_path)

    async def initialize(self, top_directory: str | None = None) -> None:
        self._top_directory = top_directory or ""
        self.cleanup()
        os.makedirs(self.top_path)

    async def ensure_completed(self) -> bool:
        return os.path.isfile(self.final_path)

    async def store(
        self,
        key: Mapping[str, object] | None = None,
        metadata: Mapping[str, object] | None = None,
        existing: str | None = None,
    ) -> None:
        if existing is None:
            existing = self._scratch_path("packed")
            packing.pack(self.extract_path, self.final_name, existing)
        folder = _store_for(key or {})
        (folder / "file").mkdir(parents=True, exist_ok=True)
        # The record goes first and comes back last, so that half a copy is never found.
        record = folder / "record.json"
        record.unlink(missing_ok=True)
        self._path = str(shutil.copyfile(existing, folder / "file" / self.final_name))
        self._hashes = None
        details = {**(metadata or {}), "final_name": self.final_name, "created_on": datetime.now(timezone.utc)}
        record.write_text(json.dumps(details, default=str))

    async def store_by_name(
        self,
        key: Mapping[str, object] | None = None,
        metadata: Mapping[str, object] | None = None,
        existing: str | None = None,
    ) -> None:
        await self.store({**(key or {}), "final_name": self.final_name}, metadata, existing)

    @classmethod
    def find(
        cls, key: Mapping[str, object] | None = None, final_name: str | None = None
    ) -> tuple[Archive, dict[str, Any]] | tuple[None, None]:
        # As in metatools, the caller's key gains the name, so that `store(key)` is found the next time.
        named = key if isinstance(key, dict) else dict(key or {})
        if final_name:
            named["final_name"] = final_name
        folder = _store_for(named)
        try:
            metadata = json.loads((folder / "record.json").read_text())
        except (OSError, ValueError):
            return None, None
        archive = Archive(metadata["final_name"])
        archive._path = str(folder / "file" / archive.final_name)
        metadata["created_on"] = datetime.fromisoformat(metadata["created_on"])
        return (archive, metadata) if os.path.isfile(archive._path) else (None, None)

    @classmethod
    def find_by_name(
        cls, final_name: str, key: Mapping[str, object] | None = None
    ) -> tuple[Archive, dict[str, Any]] | tuple[None, None]:
        return cls.find(key, final_name)

    def _scratch_path(self, purpose: str) -> str:
        # Not by name: two packages that run at once may have distfiles of one name.
        if self._scratch is None:
            self._scratch = tempfile.mkdtemp(dir=current.get().temp_path)
        return os.path.join(self._scratch, purpose)


class Artifact(Archive):
    def __init__(
        self,
        url: str | None = None,
        key: object = None,
        final_name: str | None = None,
        extra_http_headers: Mapping[str, str] | None = None,
        **_ignored: object,
    ) -> None:
        if not isinstance(url, str) or not url.startswith(("http://", "https://", "ftp://")):
            raise ValueError(f"An Artifact needs an http, https or ftp URL, not {url!r}.")
        self._url = inert_url(url)
        super().__init__(final_name or self._url.rpartition("/")[2])
        self.key = key
        self._headers = dict(extra_http_headers or {})

    @property
    def url(self) -> str:
        return self._url

    def is_fetched(self) -> bool:
        return self._path is not None

    exists = is_fetched

    async def ensure_fetched(self, throw: bool = True) -> bool:
        try:
            self._path = self._path or await self._download()
        except FetchError as error:
            if throw:
                raise
            log.error("%s", error)
        return self.is_fetched()

    async def ensure_completed(self) -> bool:
        return await self.ensure_fetched()

    async def fetch(self) -> None:
        await self.ensure_fetched()

    try_fetch = fetch

    async def _download(self) -> str:
        return str(await ask_for("download", self, headers=self._headers))


def inert_url(url: str) -> str:
    """The same URL without what bash would act on between the double quotes of a template."""
    return re.sub(r'["$`\\]', lambda found: f"%{ord(found[0]):02X}", url)


def _store_for(key: Mapping[str, object]) -> Path:
    digest = hashlib.sha256(json.dumps(key, sort_keys=True, default=str).encode()).hexdigest()
    return Path(current.get().archives_path, digest)


def _hash_file(path: str) -> dict[str, Any]:
    digests = [hashlib.new(name) for name in ("sha512", "sha256", "blake2b")]
    with open(path, "rb") as file:
        while chunk := file.read(_CHUNK_BYTES):
            for digest in digests:
                digest.update(chunk)
    return {**{digest.name: digest.hexdigest() for digest in digests}, "size": os.path.getsize(path)}
