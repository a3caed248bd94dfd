"""`BreezyBuild`: one ebuild to be rendered."""

from __future__ import annotations

import asyncio
import os
import traceback
from collections.abc import Mapping
from typing import Any

from . import failures, values
from .artifacts import Archive, Artifact
from .context import current, warn
from .errors import BreezyError


class BreezyBuild:
    def __init__(
        self,
        artifacts: Any = None,
        template: str | None = None,
        template_text: str | None = None,
        template_path: str | None = None,
        autogen_id: str | None = None,
        **kwargs: Any,
    ) -> None:
        missing = [key for key in ("cat", "name", "version") if kwargs.get(key) is None]
        if missing:
            advice = "Pass version=..." if missing == ["version"] else "Pass **pkginfo on to it."
            raise BreezyError(f"BreezyBuild was given no {' and no '.join(missing)}. {advice}")
        self.cat, self.name, self.version = str(kwargs["cat"]), str(kwargs["name"]), str(kwargs["version"])
        self.catpkg = f"{self.cat}/{self.name}"
        self.artifacts = [] if artifacts is None else artifacts
        self.autogen_id = autogen_id
        self.template = template or f"{self.name}.tmpl"
        self.template_text = template_text
        home = kwargs.get("path") or os.path.join(current.get().root, self.cat, self.name)
        self.template_path = template_path or os.path.join(home, "templates")
        self.template_args = {**kwargs, "artifacts": artifacts, "autogen_id": autogen_id}

    def __getitem__(self, key: str) -> Any:
        return self.template_args[key]

    @property
    def revision(self) -> int:
        revision = self.template_args.get("revision")
        if isinstance(revision, Mapping):
            revision = revision.get(self.version)
        if revision and not str(revision).isdecimal():
            raise BreezyError(f"The revision of {self.catpkg} must be a whole number, not {revision!r}.")
        return int(revision or 0)

    def iter_artifacts(self) -> list[Archive]:
        if not isinstance(self.artifacts, (list, Mapping)):
            raise BreezyError(f"artifacts must be a list or a dict, not {self.artifacts!r}.")
        groups = self.artifacts.values() if isinstance(self.artifacts, Mapping) else [self.artifacts]
        return [artifact for group in groups for artifact in _as_list(group)]

    def push(self) -> None:
        callers = traceback.extract_stack()

        async def generate_and_report() -> None:
            try:
                await self.generate()
            except Exception as error:
                failures.report(error, callers)

        current.get().pushed.append(asyncio.create_task(generate_and_report()))

    async def generate(self) -> BreezyBuild:
        artifacts = self.iter_artifacts()
        await asyncio.gather(*(artifact.ensure_completed() for artifact in artifacts))
        await asyncio.gather(*(asyncio.to_thread(artifact.hash, "sha512") for artifact in artifacts))
        for archive in artifacts:
            if not isinstance(archive, Artifact):
                warn(f"{archive.final_name} was built here and is on no mirror. Copy {archive.final_path} to DISTDIR.")
        context = current.get()
        context.channel.tell(
            "build",
            task=context.task,
            entry=context.entry,
            category=self.cat,
            name=self.name,
            version=self.version,
            revision=self.revision,
            templatePath=os.path.abspath(os.path.join(self.template_path, self.template)),
            templateText=self.template_text or None,
            values=values.encode(self.template_args),
            distfiles=[
                {"name": artifact.final_name, "path": artifact.final_path, **artifact.hashes} for artifact in artifacts
            ],
        )
        return self


def _as_list(group: object) -> list[Archive]:
    items: list[Any] = group if isinstance(group, list) else [group]
    for item in items:
        if not isinstance(item, Archive):
            raise BreezyError(f"artifacts holds {item!r}, which is not an Artifact.")
    return items
