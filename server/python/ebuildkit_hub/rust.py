"""`hub.pkgtools.rust`. ebuildkit reads Cargo.lock, and fetches and verifies the crates."""

from __future__ import annotations

import json
import os
import posixpath
import shutil
from pathlib import Path
from typing import Any
from urllib.parse import quote

from . import packing
from .artifacts import Archive, Artifact
from .bundles import Bundle, add_to_artifacts, main_artifact_of
from .context import ask, current, warn
from .errors import BreezyError
from .fetch import ask_for
from .members import read_members


class Crate(Artifact):
    """A download that must match its checksum in Cargo.lock."""

    def __init__(self, locked: dict[str, str]) -> None:
        name, version = locked["name"], locked["version"]
        url = f"https://crates.io/api/v1/crates/{name}/{version}/download"
        super().__init__(url, final_name=f"{name}-{version}.crate")
        self._locked = locked

    async def _download(self) -> str:
        return str(await ask_for("crate", self, crate=self._locked, root=current.get().root))


async def generate_crates_metadata(
    lock_path: str | None = None, lock_data: str | None = None
) -> tuple[str, list[Archive]]:
    text = Path(lock_path).read_text("utf-8") if lock_path else lock_data
    if text is None:
        raise ValueError("No Cargo.lock was given, as an artifact, a path or text.")
    listing = ""
    artifacts: list[Archive] = []
    commits: dict[tuple[str, str], list[dict[str, str]]] = {}
    for crate in await ask("lockedCrates", text=text):
        if crate["kind"] == "git":
            listing += f"{crate['name']}-{crate['version']}-{crate['commit']}\n"
            commits.setdefault((crate["repository"], crate["commit"]), []).append(crate)
        else:
            listing += f"{crate['name']}-{crate['version']}\n"
            artifacts.append(Crate(crate))
    for (repository, commit), crates in commits.items():
        artifacts.append(await _git_archive(repository, commit, crates))
    return listing, artifacts


async def generate_crates_from_artifact(src_artifact: Archive, src_dir_glob: str = "*") -> dict[str, Any]:
    crates, artifacts = await generate_crates_metadata(lock_data=await _lock_in(src_artifact, src_dir_glob))
    return {"crates": crates, "crates_artifacts": artifacts}


async def add_crates_bundle(
    hub: object,
    pkginfo: dict[str, Any],
    cargo_lock_data: str | None = None,
    cargo_lock_path: str | None = None,
    src_artifact: Archive | None = None,
    src_dir_glob: str = "*",
) -> None:
    source = main_artifact_of(pkginfo) or src_artifact
    text = await _lock_in(source, src_dir_glob) if source else cargo_lock_data
    listing, artifacts = await generate_crates_metadata(None if text else cargo_lock_path, text)
    bundle = pkginfo["crates_bundle"] = Bundle.of(pkginfo, "crates", "crates_hash", listing)
    add_to_artifacts(pkginfo, "crates_bundle", bundle.find()[0] or await bundle.build(artifacts))


async def _lock_in(source: Archive, folder_glob: str) -> str:
    found = await read_members(source, folder_glob, ["Cargo.lock"])
    if not found:
        raise BreezyError(
            f"{source.final_name} has no {folder_glob}/Cargo.lock. Name its folder, or make one with "
            "`cargo generate-lockfile` and pass that: ebuildkit does not run cargo on a download."
        )
    return found["Cargo.lock"]


async def _git_archive(repository: str, commit: str, crates: list[dict[str, str]]) -> Archive:
    """The sources at one commit, with the lines that cargo.eclass adds to Cargo's configuration."""
    top = f"{quote(repository, safe='')}-{commit}"
    key = {"git_url": repository, "ref": commit, "crates": sorted(crate["name"] for crate in crates)}
    archive, metadata = Archive.find_by_name(f"{top}.tar.xz", dict(key))
    if archive is None or metadata is None:
        fetched = await ask("gitCrates", crates=crates, root=current.get().root)
        archive = Archive(f"{top}.tar.xz")
        await archive.initialize(top)
        packing.unpack(fetched["path"], fetched["name"], archive.work_path)
        os.rmdir(archive.top_path)
        unpacked = list(Path(archive.work_path).iterdir())
        shutil.move(unpacked[0] if len(unpacked) == 1 and unpacked[0].is_dir() else archive.work_path, archive.top_path)
        lines = [f"[patch.'{repository}']"]
        for crate, folder in zip(crates, fetched["folders"]):
            # JSON quotes a string as TOML does.
            lines.append(
                f"{crate['name']} = {{ path = {json.dumps(posixpath.join('%CRATES_DIR%', top, folder or '.'))} }}"
            )
        configuration = Path(archive.top_path, "funtoo_config.toml")
        # The sources could have a link of that name.
        configuration.unlink(missing_ok=True)
        configuration.write_text("\n".join([*lines, ""]), "utf-8")
        metadata = {"has_submodules": Path(archive.top_path, ".gitmodules").exists()}
        await archive.store_by_name(key, metadata)
        archive.cleanup()
    if metadata["has_submodules"]:
        warn(f"{repository} has submodules, which its archive and so the bundle lack.")
    return archive
