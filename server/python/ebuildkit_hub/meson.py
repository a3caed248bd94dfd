"""`hub.pkgtools.meson`. The options are read from the project's file of them: configuring it would run its code."""

from __future__ import annotations

from dataclasses import dataclass
from enum import Enum
from pathlib import Path

from .artifacts import Archive
from .context import current
from .errors import BreezyError
from .members import read_members

_FILES = ("meson.options", "meson_options.txt", "meson.build")


class MesonError(BreezyError):
    pass


class MesonBuildOptionType(Enum):
    STRING = "string"
    BOOLEAN = "boolean"
    COMBO = "combo"
    INTEGER = "integer"
    ARRAY = "array"


@dataclass
class MesonBuildOption:
    name: str
    description: str
    type: MesonBuildOptionType
    value: object
    section: str = "user"
    machine: str = "any"
    choices: list[str] | None = None


def get_build_options(src_dir: str) -> list[MesonBuildOption]:
    paths = [Path(src_dir, name) for name in _FILES]
    return _options_in({path.name: path.read_text("utf-8") for path in paths if path.is_file()}, src_dir)


async def get_build_options_from_artifact(src_artifact: Archive, src_dir_glob: str = "*") -> list[MesonBuildOption]:
    files = await read_members(src_artifact, src_dir_glob, _FILES)
    return sorted(_options_in(files, f"{src_dir_glob} in {src_artifact.final_name}"), key=lambda option: option.name)


def _options_in(files: dict[str, str], place: str) -> list[MesonBuildOption]:
    if "meson.build" not in files:
        raise MesonError(f"{place} has no meson.build.")
    text = files.get("meson.options", files.get("meson_options.txt", ""))
    return [
        MesonBuildOption(type=MesonBuildOptionType(option.pop("type")), **option)
        for option in current.get().channel.request("mesonOptions", text=text).result()
    ]
