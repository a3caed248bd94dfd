"""`hub.pkgtools.golang`: the modules of a go.sum, from Go's proxy."""

from __future__ import annotations

import asyncio
import base64
import hashlib
import re
import zipfile
from pathlib import Path
from typing import Any

from .artifacts import Archive, Artifact
from .bundles import Bundle, add_to_artifacts, main_artifact_of
from .context import warn
from .errors import BreezyError
from .members import read_members

_PROXY = "https://proxy.golang.org"
_SUM_LINE = re.compile(r"(?P<module>\w[\w.~+/-]*)\s+(?P<version>v[\w.+-]+)(?P<mod>/go\.mod)?(?:\s+(?P<sum>\S+))?", re.A)


def escape_module_str(version: str) -> str:
    return re.sub("[A-Z]", lambda capital: f"!{capital[0].lower()}", version)


def gen_gosum(gosum_path: str | None = None, gosum_data: str | None = None) -> tuple[str, list[dict[str, str]]]:
    lines = _parse(_text_of(gosum_path, gosum_data))
    listing = "".join(f'\t"{line["module"]} {line["version"]}{line["mod"] or ""}"\n' for line in lines)
    return escape_module_str(listing), [_arguments_of(line) for line in lines]


async def get_gosum_artifacts(gosum_path: str) -> dict[str, Any]:
    return _listed(_text_of(gosum_path, None))


async def generate_gosum_from_artifact(src_artifact: Archive, src_dir_glob: str = "*") -> dict[str, Any]:
    return _listed(await _gosum_in(src_artifact, src_dir_glob))


async def add_gosum_bundle(
    hub: object,
    pkginfo: dict[str, Any],
    gosum_data: str | None = None,
    gosum_path: str | None = None,
    src_artifact: Archive | None = None,
    src_dir_glob: str = "*",
) -> None:
    source = src_artifact if gosum_data or gosum_path else main_artifact_of(pkginfo) or src_artifact
    text = await _gosum_in(source, src_dir_glob) if source else _text_of(gosum_path, None if gosum_path else gosum_data)
    listed = _listed(text)
    pkginfo["gosum"] = listed["gosum"]
    bundle = pkginfo["gosum_bundle"] = Bundle.of(pkginfo, "go", "gosum_hash", listed["gosum"])
    archive, metadata = bundle.find()
    if archive is None or metadata is None or metadata["mismatched"]:
        files = listed["gosum_artifacts"]
        await asyncio.gather(*(file.ensure_fetched() for file in files))
        # Go minds a wrong sum only for a module that the build uses, so this is no error.
        mismatched = [file.url for file, line in zip(files, _parse(text)) if not _matches(file.final_path, line)]
        for url in mismatched:
            warn(f"{url} does not match its sum in go.sum, so Go will refuse it.")
        archive = await bundle.build(files, {"mismatched": mismatched})
    add_to_artifacts(pkginfo, "go_bundle", archive)


def _text_of(path: str | None, text: str | None) -> str:
    if path and not text:
        return Path(path).read_text("utf-8")
    if text is None:
        raise ValueError("No go.sum was given, as an artifact, a path or text.")
    return text


async def _gosum_in(source: Archive, folder_glob: str) -> str:
    found = await read_members(source, folder_glob, ["go.sum", "go.mod"])
    if "go.sum" in found or ("go.mod" in found and not re.search(r"^\s*require\b", found["go.mod"], re.M)):
        return found.get("go.sum", "")
    raise BreezyError(
        f"{source.final_name} has no {folder_glob}/go.sum. Name its folder, or make one with "
        "`go mod tidy` and pass that: an autogen's run does not run go on a download."
    )


def _parse(text: str) -> list[re.Match[str]]:
    lines = []
    for number, line in enumerate(text.splitlines(), 1):
        found = _SUM_LINE.fullmatch(line.strip())
        if found and ".." not in found["module"].split("/"):
            lines.append(found)
        elif line.strip():
            raise BreezyError(f"Line {number} of go.sum is not a module, a version and a sum: {line[:200]!r}")
    return lines


def _arguments_of(line: re.Match[str]) -> dict[str, str]:
    path = escape_module_str(f"{line['module']}/@v/{line['version']}.{'mod' if line['mod'] else 'zip'}")
    return {"url": f"{_PROXY}/{path}", "final_name": path.replace("/", "%2F")}


def _listed(text: str) -> dict[str, Any]:
    listing, arguments = gen_gosum(gosum_data=text)
    artifacts = [Artifact(each["url"], final_name=each["final_name"]) for each in arguments]
    return {"gosum": listing, "gosum_artifacts": artifacts}


def _matches(path: str, line: re.Match[str]) -> bool:
    """An `h1:` sum is the SHA-256 of what `sha256sum` prints for the module's files."""
    if not (line["sum"] or "").startswith("h1:"):
        return True
    try:
        if line["mod"]:
            digests = {"go.mod": hashlib.sha256(Path(path).read_bytes())}
        else:
            with zipfile.ZipFile(path) as zipped:
                digests = {name: hashlib.sha256(zipped.read(name)) for name in zipped.namelist()}
    except zipfile.BadZipFile:
        return False
    summary = "".join(f"{digests[name].hexdigest()}  {name}\n" for name in sorted(digests))
    return line["sum"] == f"h1:{base64.b64encode(hashlib.sha256(summary.encode()).digest()).decode()}"
