"""Reads a project's files out of its archive, in memory."""

from __future__ import annotations

import fnmatch
import posixpath
import tarfile
import zipfile
from collections.abc import Callable, Iterator, Sequence
from functools import partial
from pathlib import Path

from .artifacts import Archive
from .errors import BreezyError

MAX_FILE_BYTES = 16 << 20


async def read_members(archive: Archive, folder_glob: str, names: Sequence[str]) -> dict[str, str]:
    """The text of those of `names` that the first matching folder with any of them has."""
    await archive.ensure_completed()
    patterns = posixpath.normpath(folder_glob).split("/") if posixpath.normpath(folder_glob) != "." else []
    folders: dict[tuple[str, ...], dict[str, str]] = {}
    try:
        for path, size, read in _files_of(archive):
            *folder, name = posixpath.normpath(path).split("/")
            if name in names and len(folder) == len(patterns) and all(map(fnmatch.fnmatchcase, folder, patterns)):
                if size > MAX_FILE_BYTES:
                    raise BreezyError(f"{path} in {archive.final_name} is too large to read.")
                folders.setdefault(tuple(folder), {})[name] = read().decode(errors="replace")
    except (OSError, EOFError, KeyError, tarfile.TarError, zipfile.BadZipFile) as error:
        raise BreezyError(f"Cannot read {archive.final_name}: {error}") from None
    return folders[min(folders)] if folders else {}


def _files_of(archive: Archive) -> Iterator[tuple[str, int, Callable[[], bytes]]]:
    if tarfile.is_tarfile(archive.final_path):
        with tarfile.open(archive.final_path) as tarred:
            for member in tarred:
                if member.isfile() or member.issym() or member.islnk():
                    yield member.name, member.size, partial(_read_from_tar, tarred, member)
    elif zipfile.is_zipfile(archive.final_path):
        with zipfile.ZipFile(archive.final_path) as zipped:
            for info in zipped.infolist():
                yield info.filename, info.file_size, partial(zipped.read, info)
    else:
        # Only tar itself knows this compression.
        archive.extract()
        for path in Path(archive.extract_path).rglob("*"):
            if path.is_file() and not path.is_symlink():
                yield path.relative_to(archive.extract_path).as_posix(), path.stat().st_size, path.read_bytes


def _read_from_tar(tarred: tarfile.TarFile, member: tarfile.TarInfo) -> bytes:
    file = tarred.extractfile(member)
    return file.read(MAX_FILE_BYTES) if file else b""
