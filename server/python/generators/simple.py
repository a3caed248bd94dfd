"""Stands in for kit-fixups' `simple`: a fixed version, with its `src_uri`."""

from typing import Any

from ebuildkit_hub.ebuild import BreezyBuild
from ebuildkit_hub.hub import common_init


async def generate(hub: object, **pkginfo: Any) -> None:
    common_init(hub, pkginfo)
    BreezyBuild(**pkginfo).push()
