"""Unpacks and builds archives."""

from __future__ import annotations

import os
import shutil
import subprocess
import tarfile
import zipfile
from typing import Any

from .errors import BreezyError


def unpack(archive: str, name: str, folder: str) -> None:
    os.makedirs(folder, exist_ok=True)
    try:
        if name.endswith(".zip"):
            with zipfile.ZipFile(archive) as zipped:
                zipped.extractall(folder)
        elif hasattr(tarfile, "tar_filter") and tarfile.is_tarfile(archive):
            with tarfile.open(archive) as tarred:
                # Older type stubs lack the argument.
                safely: dict[str, Any] = {"filter": "tar"}
                tarred.extractall(folder, **safely)
        else:
            # tar knows more compressions, and keeps members inside the folder where an older tarfile does not.
            _run_tar("-x", "-f", archive, "-C", folder)
    except (OSError, EOFError, tarfile.TarError, zipfile.BadZipFile) as error:
        raise BreezyError(f"Cannot unpack {name}: {error}") from None


def pack(folder: str, name: str, archive: str) -> None:
    if name.endswith(".tar.zst"):
        _run_tar("-c", "--zstd", "-f", archive, "-C", folder, ".")
    elif name.endswith((".tar.gz", ".tar.xz")):
        os.replace(shutil.make_archive(archive, f"{name[-2:]}tar", folder), archive)
    else:
        raise BreezyError(f"Cannot build {name}: the name must end in .tar.gz, .tar.xz or .tar.zst.")


def _run_tar(*arguments: str) -> None:
    result = subprocess.run(["tar", *arguments], capture_output=True, text=True, errors="replace", check=False)
    if result.returncode != 0:
        raise OSError(result.stderr.strip())
