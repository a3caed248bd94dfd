"""The names that an autogen can reach, through `hub` and through `import`. Any other fails by its name."""

from __future__ import annotations

import sys
from collections.abc import Mapping, Sequence
from importlib.abc import Loader, MetaPathFinder
from importlib.machinery import ModuleSpec
from types import ModuleType, SimpleNamespace
from typing import Any

from . import commands, fetch, github, golang, matchers, meson, pages, pydeps, pypi, rust, values, versions
from .artifacts import Archive, Artifact
from .context import current, log
from .ebuild import BreezyBuild
from .errors import BreezyError, FetchError, UnsupportedError


class Namespace(ModuleType):
    """A tree of names. It is a package too, so that it can be imported."""

    def __init__(self, name: str, members: Mapping[str, object]) -> None:
        super().__init__(name)
        self.__path__ = []
        for key, member in members.items():
            setattr(self, key, Namespace(f"{name}.{key}", member) if isinstance(member, dict) else member)

    def __getattr__(self, key: str) -> Any:
        raise UnsupportedError(f"{self.__name__}.{key}")


def common_init(hub: object, pkginfo: dict[str, Any]) -> None:
    """Turns the `src_uri` of an autogen.yaml into `artifacts`."""

    def artifacts_for(urls: str | list[str]) -> list[Artifact]:
        listed = [urls] if isinstance(urls, str) else urls
        return [Artifact(url.format(version=pkginfo["version"]) if "version" in pkginfo else url) for url in listed]

    if "src_uri" in pkginfo:
        given = pkginfo.pop("src_uri")
        is_by_flag = isinstance(given, dict)
        pkginfo["artifacts"] = (
            {key: artifacts_for(given[key]) for key in sorted(given)} if is_by_flag else artifacts_for(given)
        )


def get_primary_kit(name: str) -> SimpleNamespace:
    context = current.get()
    settings = context.channel.request("kit", name=name, root=context.root).result()
    return SimpleNamespace(name=name, settings=values.decode(settings))


def _named(*members: Any) -> dict[str, object]:
    return {member.__name__: member for member in members}


def create_hub(temp_path: str) -> Namespace:
    """Also makes the modules of metatools importable."""
    matching: dict[str, object] = {
        **_named(matchers.SortMethod, matchers.VersionMatch, matchers.TagVersionMatch),
        **_named(
            matchers.RegexMatcher, matchers.TagRegexMatcher, matchers.create_transform, matchers.iter_tag_versions
        ),
        "ReleaseRegexMatcher": matchers.RegexMatcher,
    }
    pkgtools = {
        "ebuild": _named(BreezyBuild, Artifact, Archive, BreezyError),
        "fetch": _named(fetch.get_page, fetch.get_url_from_redirect, FetchError),
        "github": {**_named(github.release_gen, github.tag_gen, github.iter_all_tags), **matching},
        "pages": _named(pages.iter_links, pages.latest),
        "pyhelper": {
            **_named(pydeps.expand_pydeps, pydeps.expand_pydep, pypi.pypi_normalize_name, pypi.pypi_normalize_version),
            **_named(pypi.pypi_metadata_init, pypi.pypi_get_artifact_url),
        },
        "rust": _named(rust.add_crates_bundle, rust.generate_crates_from_artifact, rust.generate_crates_metadata),
        "golang": {
            **_named(golang.add_gosum_bundle, golang.generate_gosum_from_artifact, golang.get_gosum_artifacts),
            **_named(golang.gen_gosum, golang.escape_module_str),
        },
        "meson": {
            **_named(meson.get_build_options_from_artifact, meson.get_build_options),
            **_named(meson.MesonBuildOption, meson.MesonBuildOptionType, meson.MesonError),
        },
        "model": {"log": log, "temp_path": temp_path},
    }
    cmd = _named(commands.run_shell, commands.run_bg, commands.capture_bg, commands.ShellError)
    modules: dict[str, dict[str, object]] = {
        "metatools": {
            "cmd": cmd,
            "version": {"generic": _named(versions.parse)},
            "generator": {"transform": matching, "common": _named(common_init)},
        },
        "funtoo": {"pkgtools": pkgtools},
        "dyne": {"org": {"funtoo": {"metatools": {"pkgtools": pkgtools}}}},
    }
    sys.meta_path.insert(0, _Importer({name: Namespace(name, members) for name, members in modules.items()}))
    return Namespace(
        "hub",
        {
            **_named(BreezyBuild, Artifact, Archive),
            "cmd": cmd,
            "pkgtools": pkgtools,
            "release_yaml": _named(get_primary_kit),
        },
    )


class _Importer(MetaPathFinder, Loader):
    """Comes before an installed metatools, whose modules would need its database."""

    def __init__(self, roots: Mapping[str, Namespace]) -> None:
        self._roots = roots

    def find_spec(
        self, fullname: str, path: Sequence[str] | None, target: ModuleType | None = None
    ) -> ModuleSpec | None:
        return ModuleSpec(fullname, self, is_package=True) if fullname.partition(".")[0] in self._roots else None

    def create_module(self, spec: ModuleSpec) -> ModuleType:
        root, *parts = spec.name.split(".")
        module = self._roots[root]
        for part in parts:
            module = getattr(module, part)
        return module

    def exec_module(self, module: ModuleType) -> None:
        """The tree is complete already."""
