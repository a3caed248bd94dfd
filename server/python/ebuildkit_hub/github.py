"""`hub.pkgtools.github`."""

from __future__ import annotations

from collections.abc import AsyncIterator, Collection, Mapping
from typing import Any
from urllib.parse import quote

from .artifacts import Artifact
from .context import log, warn
from .errors import BreezyError, UnsupportedError
from .fetch import get_page
from .matchers import Filter, RegexMatcher, SortMethod, TagRegexMatcher, Tags, Transform, iter_tag_versions

PAGE_SIZE = 100
MAX_PAGES = 500
_SOURCE_ASSET = "<source.tar.gz>"
_HIDDEN_KINDS = {"draft", "prerelease"}


class _MissingAssetError(Exception):
    pass


async def iter_all_tags(hub: object, github_user: str, github_repo: str) -> AsyncIterator[Any]:
    async for page in _pages(f"{github_user}/{github_repo}/tags"):
        for tag in page:
            yield tag


async def tag_gen(
    hub: object,
    github_user: str,
    github_repo: str,
    tag_data: Tags | None = None,
    select: str | None = None,
    filter: Filter = None,
    matcher: RegexMatcher | None = None,
    transform: Transform = None,
    version: str | None = None,
    **_ignored: object,
) -> dict[str, Any] | None:
    chosen_matcher = matcher or TagRegexMatcher(select=select, filter=filter)
    tags = iter_all_tags(hub, github_user, github_repo) if tag_data is None else tag_data
    candidates = [pair async for pair in iter_tag_versions(tags, select, filter, chosen_matcher, transform, version)]
    if not candidates:
        return None
    found, tag = _highest_first(candidates, chosen_matcher)[0]
    return _commit_tarball(github_user, github_repo, found, tag["name"], tag["commit"]["sha"])


async def release_gen(
    hub: object,
    github_user: str,
    github_repo: str,
    release_data: list[Any] | None = None,
    tarball: str | None = None,
    assets: list[str] | Mapping[str, str | list[str]] | None = None,
    select: str | None = None,
    filter: Filter = None,
    matcher: RegexMatcher | None = None,
    transform: Transform = None,
    version: str | None = None,
    include: Collection[str] | None = None,
    sort: SortMethod = SortMethod.VERSION,
    **kwargs: object,
) -> dict[str, Any]:
    if tarball and assets:
        raise ValueError("Give tarball or assets, not both.")
    if isinstance(assets, str):
        raise ValueError("assets must be a list or a map. For a single file, use tarball.")
    if not _HIDDEN_KINDS.issuperset(include or ()):
        raise ValueError(f"include is a list of draft and prerelease, not {include!r}.")
    project = f"{github_user}/{github_repo}"
    chosen_matcher = matcher or RegexMatcher()
    wanted = [tarball] if tarball else assets
    missing: list[str] = []

    async def best_of(releases: list[Any]) -> dict[str, Any] | None:
        candidates = [
            (found, release)
            for release in releases
            if not any(release.get(kind) for kind in _HIDDEN_KINDS.difference(include or ()))
            and (found := chosen_matcher.match(release["tag_name"], select=select, filter=filter, transform=transform))
            and version in (None, found)
        ]
        for found, release in _highest_first(candidates, chosen_matcher) if sort == SortMethod.VERSION else candidates:
            tag = release["tag_name"]
            if not wanted:
                reference = await _api(f"{project}/git/refs/tags/{quote(tag)}")
                return _commit_tarball(github_user, github_repo, found, tag, reference["object"]["sha"])
            names = {**kwargs, "version": found, "tag": tag, "github_user": github_user, "github_repo": github_repo}
            try:
                return {"version": found, "artifacts": _assets_of(release, wanted, names), "tag": tag}
            except _MissingAssetError as error:
                missing.append(f"{tag} has no asset {error}")
                log.warning("%s: %s.", project, missing[-1])
        return None

    if release_data:
        if result := await best_of(release_data):
            return result
    else:
        is_first_page = True
        async for page in _pages(f"{project}/releases"):
            if result := await best_of(page):
                if not is_first_page:
                    warn(f"{project} {result['tag']} is older than the {PAGE_SIZE} releases that metatools reads.")
                return result
            is_first_page = False
    detail = f": {missing[0]}" if missing else f" the version {version!r}" if version else ""
    raise BreezyError(f"No release of {project} matches{detail}.")


def _highest_first(candidates: list[tuple[str, Any]], matcher: RegexMatcher) -> list[tuple[str, Any]]:
    """Equal versions keep GitHub's order."""

    def rank(candidate: tuple[str, Any]) -> Any:
        return matcher.sortable(candidate[0])

    return sorted(candidates, key=rank, reverse=True)


async def _api(path: str) -> Any:
    return await get_page(f"https://api.github.com/repos/{path}", is_json=True)


async def _pages(path: str) -> AsyncIterator[list[Any]]:
    for number in range(1, MAX_PAGES + 1):
        page = await _api(f"{path}?per_page={PAGE_SIZE}&page={number}")
        if not isinstance(page, list):
            raise BreezyError(f"GitHub's answer for {path} is not a list.")
        yield page
        # Asking for the empty page after a short one would only spend the rate limit.
        if len(page) < PAGE_SIZE:
            return
    raise BreezyError(f"{path} has more than {MAX_PAGES} pages.")


def _commit_tarball(user: str, repo: str, version: str, tag: str, sha: str) -> dict[str, Any]:
    artifact = Artifact(f"https://github.com/{user}/{repo}/tarball/{sha}", None, f"{repo}-{version}-{sha[:7]}.tar.gz")
    return {"version": version, "artifacts": [artifact], "sha": sha, "tag": tag}


def _assets_of(
    release: Any, wanted: list[str] | Mapping[str, str | list[str]], names: Mapping[str, object]
) -> list[Artifact] | dict[str, Artifact | list[Artifact]]:
    urls = {asset["name"]: asset["browser_download_url"] for asset in release["assets"]}

    def artifact_for(pattern: str, **more: str) -> Artifact:
        if pattern == _SOURCE_ASSET:
            url = "https://github.com/{github_user}/{github_repo}/archive/refs/tags/{tag}.tar.gz".format_map(names)
            return Artifact(url, final_name="{github_repo}-{version}.tar.gz".format_map(names))
        name = pattern.format_map({**names, **more})
        if name not in urls:
            raise _MissingAssetError(name)
        if name == "Cargo.lock":
            raise UnsupportedError("Reading the crates of a Cargo.lock asset")
        return Artifact(urls[name], final_name=name)

    if not isinstance(wanted, Mapping):
        return [artifact_for(pattern) for pattern in wanted]
    groups: dict[str, Artifact | list[Artifact]] = {}
    for key, value in wanted.items():
        patterns = value if isinstance(value, list) else [value]
        found = [artifact_for(pattern, key=key) for pattern in patterns]
        groups[key] = found[0] if patterns == [_SOURCE_ASSET] else found
    return groups
