"""Stands in for kit-fixups' `github-1`: the newest release or tag, or one commit."""

from typing import Any

from ebuildkit_hub.artifacts import Artifact
from ebuildkit_hub.ebuild import BreezyBuild
from ebuildkit_hub.errors import BreezyError
from ebuildkit_hub.fetch import get_page
from ebuildkit_hub.github import release_gen, tag_gen
from ebuildkit_hub.golang import add_gosum_bundle
from ebuildkit_hub.matchers import RegexMatcher, create_transform
from ebuildkit_hub.rust import add_crates_bundle


async def generate(hub: object, **pkginfo: Any) -> None:
    outside = {key: pkginfo[key] for key in ("select", "match", "tarball", "assets") if key in pkginfo}
    github = {**outside, **pkginfo.get("github", {})}
    user = pkginfo.setdefault("github_user", github.get("user", pkginfo["name"]))
    repo = pkginfo.setdefault("github_repo", github.get("repo", pkginfo["name"]))

    if github.get("query") == "snapshot":
        if "version" not in pkginfo or "snapshot" not in github:
            raise BreezyError("`query: snapshot` needs `version` and `github.snapshot`.")
        name = f"{pkginfo['name']}-{pkginfo['version']}-{github['snapshot'][:7]}.zip"
        url = f"https://github.com/{user}/{repo}/archive/{github['snapshot']}.zip"
        pkginfo["artifacts"] = [Artifact(url, final_name=name)]
    else:
        pkginfo.update(await find_version(hub, user, repo, github, pkginfo.get("version")))
        pkginfo.setdefault("homepage", f"https://github.com/{user}/{repo}")

    extensions = pkginfo.get("extensions", ())
    if "golang" in extensions:
        await add_gosum_bundle(hub, pkginfo, src_artifact=source_of(pkginfo))
    if "rust" in extensions:
        await add_crates_bundle(hub, pkginfo, src_artifact=source_of(pkginfo))
    if "description" not in pkginfo:
        project = await get_page(f"https://api.github.com/repos/{user}/{repo}", is_json=True)
        pkginfo["description"] = project["description"]
    BreezyBuild(**pkginfo).push()


def source_of(pkginfo: dict[str, Any]) -> Artifact:
    if not isinstance(pkginfo["artifacts"], list):
        raise BreezyError("`extensions` read the first artifact, so `assets` must be a list.")
    source: Artifact = pkginfo["artifacts"][0]
    return source


async def find_version(hub: object, user: str, repo: str, github: dict[str, Any], pin: Any) -> dict[str, Any]:
    choice: dict[str, Any] = {
        "version": None if pin == "latest" else pin,
        "select": github.get("select"),
        "matcher": RegexMatcher(github["match"]) if "match" in github else None,
        "transform": create_transform(github.get("transform", ())),
    }
    if github.get("query") == "releases":
        files: dict[str, Any] = {key: github.get(key) for key in ("tarball", "assets", "include")}
        return await release_gen(hub, user, repo, **choice, **files)
    if github.get("query") != "tags":
        raise BreezyError("`github.query` must be releases, tags or snapshot.")
    found = await tag_gen(hub, user, repo, **choice)
    if found is None:
        raise BreezyError(f"No tag of {user}/{repo} matches.")
    return found
