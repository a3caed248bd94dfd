"""The part of `hub.pkgtools.pyhelper` that reads PyPI's JSON."""

from __future__ import annotations

import re
from collections.abc import Mapping
from typing import Any

from . import versions
from .artifacts import inert_url
from .errors import BreezyError

_LICENSES = {"Apache Software License": "Apache-2.0", "BSD License": "BSD", "MIT License": "MIT"}


def pypi_normalize_name(pkginfo: dict[str, Any]) -> str:
    return str(pkginfo.setdefault("pypi_name", pkginfo["name"]))


def pypi_normalize_version(pkginfo: dict[str, Any]) -> None:
    pkginfo["pypi_version"] = pkginfo["version"]
    pkginfo["version"] = re.sub(r"\.post(?=\d*$)", "_p", pkginfo["version"])


def pypi_metadata_init(local_pkginfo: dict[str, Any], json_dict: Mapping[str, Any]) -> None:
    info = json_dict["info"]
    if "distutils-r1" not in local_pkginfo.setdefault("inherit", []):
        local_pkginfo["inherit"].append("distutils-r1")
    if info.get("summary"):
        local_pkginfo.setdefault("desc", re.sub(r"[^A-Za-z0-9.\s]", "", info["summary"]))
    if "home_page" in info:
        urls = " ".join(str(info[key]) for key in ("home_page", "project_url") if key in info)
        local_pkginfo.setdefault("homepage", inert_url(urls))
    if "classifiers" in info:
        stated = {
            name for title, name in _LICENSES.items() if f"License :: OSI Approved :: {title}" in info["classifiers"]
        }
        local_pkginfo.setdefault("license", " ".join(sorted(stated)))


def pypi_get_artifact_url(
    pkginfo: dict[str, Any],
    json_dict: Mapping[str, Any],
    strict: bool = False,
    has_python: str | None = None,
    requires_python_override: str | None = None,
) -> str:
    """The sdist of the version in `pkginfo` if `strict`, else of the newest that fits, which `pkginfo` is set to."""
    releases = json_dict["releases"]
    if strict and pkginfo["version"] not in releases:
        raise BreezyError(f"PyPI has no version {pkginfo['version']!r} of {pkginfo['name']}.")
    newest_first = sorted(filter(_is_final, releases), key=versions.parse, reverse=True)
    for version in [pkginfo["version"]] if strict else newest_first:
        sdist = next((file for file in releases[version] if file["packagetype"] == "sdist"), None)
        if sdist and (not has_python or _accepts(requires_python_override or sdist.get("requires_python"), has_python)):
            pkginfo["version"] = version
            return str(sdist["url"])
    subject = f"{pkginfo['name']} {pkginfo['version']}" if strict else pkginfo["name"]
    raise BreezyError(
        f"PyPI has no sdist of {subject}" + (f" that supports Python {has_python}." if has_python else ".")
    )


def _is_final(text: str) -> bool:
    version = versions.parse(text)
    return not isinstance(version, versions.LegacyVersion) and not version.is_prerelease


def _accepts(requirement: str | None, python: str) -> bool:
    """Decides as metatools does, so that both choose the same version: by the last clause, with `>` as `>=`."""
    is_accepted = True
    for clause in filter(None, (requirement or "").replace(" ", "").split(",")):
        found = re.fullmatch(r"(>=?|<|!=)(\d+(?:\.\d+)*)(\.\*)?", clause)
        if not found:
            raise BreezyError(f"metatools cannot read the Python requirement {clause!r}. Set requires_python_override.")
        if found[1] == "!=":
            is_accepted = not (found[3] and f"{python}.".startswith(f"{found[2]}."))
        else:
            is_accepted = (versions.parse(str(python)) < versions.parse(found[2])) == (found[1] == "<")
    return is_accepted
