"""One archive with all of a package's dependencies, which Funtoo's eclasses know by its name."""

from __future__ import annotations

import asyncio
import hashlib
import os
import shutil
from collections.abc import Sequence
from dataclasses import dataclass
from typing import Any

from .artifacts import Archive
from .errors import BreezyError


@dataclass(frozen=True)
class Bundle:
    key: dict[str, str]
    final_name: str
    top_directory: str

    @classmethod
    def of(cls, pkginfo: dict[str, Any], kind: str, hash_key: str, listing: str) -> Bundle:
        """`listing` names the dependencies, so that other dependencies give another name."""
        missing = [key for key in ("cat", "name", "version") if key not in pkginfo]
        if missing:
            raise BreezyError(f"A bundle is named after pkginfo's {' and '.join(missing)}. Set that first.")
        name, version = pkginfo["name"], str(pkginfo["version"])
        digest = hashlib.sha512(listing.encode()).hexdigest()
        return cls(
            {"catpkg": f"{pkginfo['cat']}/{name}", "version": version, hash_key: digest},
            f"{name}-{version}-funtoo-{kind}-bundle-{digest}.tar.gz",
            f"funtoo-{kind}-bundle-{name}",
        )

    def find(self) -> tuple[Archive, dict[str, Any]] | tuple[None, None]:
        return Archive.find_by_name(self.final_name, dict(self.key))

    async def build(self, members: Sequence[Archive], metadata: dict[str, object] | None = None) -> Archive:
        await asyncio.gather(*(member.ensure_completed() for member in members))
        archive = Archive(self.final_name)
        await archive.initialize(self.top_directory)
        for member in members:
            shutil.copyfile(member.final_path, os.path.join(archive.top_path, member.final_name))
        await archive.store_by_name(self.key, metadata)
        archive.cleanup()
        return archive


def main_artifact_of(pkginfo: dict[str, Any]) -> Archive | None:
    artifacts = pkginfo.get("artifacts")
    main = artifacts.get("main") if isinstance(artifacts, dict) else None
    # `assets` of a GitHub release give a list for each key.
    return main[0] if isinstance(main, list) and main else main or None


def add_to_artifacts(pkginfo: dict[str, Any], key: str, archive: Archive) -> None:
    artifacts = pkginfo.setdefault("artifacts", {})
    if isinstance(artifacts, list):
        artifacts.append(archive)
    elif isinstance(artifacts, dict):
        artifacts[key] = archive
    else:
        raise BreezyError(f"artifacts must be a list or a dict, not {artifacts!r}.")
