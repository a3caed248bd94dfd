"""Stands in for kit-fixups' `dirlisting-1`: the files that a web page links to."""

import re
from typing import Any

from ebuildkit_hub.artifacts import Artifact
from ebuildkit_hub.ebuild import BreezyBuild
from ebuildkit_hub.errors import BreezyError
from ebuildkit_hub.pages import iter_links
from ebuildkit_hub.versions import LooseVersion


async def generate(hub: object, **pkginfo: Any) -> None:
    listing = pkginfo.get("dir", {})
    if "url" not in listing:
        raise BreezyError("dirlisting-1 needs `dir.url`.")
    files = listing.get("files", [pkginfo["name"]])
    groups = files if isinstance(files, dict) else {"global": files}
    flags = {base: flag for flag, bases in groups.items() for base in bases}
    formats = re.escape(listing["format"]) if "format" in listing else r"tar\.gz|tar\.bz2|tar\.xz|zip"
    bases = "|".join(map(re.escape, [pkginfo["name"], *flags]))
    pattern = rf"(?P<base>{bases})[.-](?P<version>\d+(?:[.-]\w+)*)\.(?:{formats})"
    links = await iter_links(listing["url"], re.compile(pattern).fullmatch)

    found = sorted({link["version"] for link in links}, key=LooseVersion)
    pin = pkginfo.get("version", "latest")
    if not found or pin not in ["latest", *found]:
        raise BreezyError(f"{listing['url']} links to no file of {pkginfo['name']} ({pin}).")
    # As in kit-fixups, `order` alone chooses the files, even when the version is pinned.
    chosen = found[-1] if "asc" in listing.get("order", "") else found[0]
    artifacts: dict[str, object] = {"global": []}
    for link in links:
        if link["version"] == chosen and link["base"] in flags:
            artifacts[flags[link["base"]]] = Artifact(listing["url"] + link[0])
    BreezyBuild(**{**pkginfo, "version": chosen if pin == "latest" else pin}, artifacts=artifacts).push()
