"""PEP 440 versions, for a Python that has no `packaging`."""

from __future__ import annotations

import functools
import math
import re

_PATTERN = re.compile(
    r"""v?(?:(?P<epoch>\d+)!)?(?P<release>\d+(?:\.\d+)*)
    (?:[-_.]?(?P<stage>alpha|a|beta|b|preview|pre|rc|c)[-_.]?(?P<pre>\d*))?
    (?:-(?P<dashed>\d+)|[-_.]?(?:post|rev|r)[-_.]?(?P<post>\d*))?
    (?:[-_.]?dev[-_.]?(?P<dev>\d*))?
    (?:\+(?P<local>[a-z0-9]+(?:[-_.][a-z0-9]+)*))?""",
    re.VERBOSE | re.ASCII,
)


def _number(digits: str | None) -> int | None:
    return None if digits is None else int(digits or 0)


@functools.total_ordering
class Version:
    def __init__(self, version: str) -> None:
        found = _PATTERN.fullmatch(version.strip().lower())
        if not found:
            raise ValueError(f"{version!r} is not a PEP 440 version.")
        self.epoch = int(found["epoch"] or 0)
        self.release = tuple(map(int, found["release"].split(".")))
        self.major, self.minor, self.micro = (*self.release, 0, 0)[:3]
        stage = found["stage"]
        self.pre = (stage[0] if stage[0] in "ab" else "rc", int(found["pre"] or 0)) if stage else None
        self.post = _number(found["dashed"] or found["post"])
        self.dev = _number(found["dev"])
        labels = re.split("[-_.]", found["local"]) if found["local"] else []
        self.local = ".".join(str(int(label)) if label.isdigit() else label for label in labels) or None

        self.is_devrelease = self.dev is not None
        self.is_postrelease = self.post is not None
        self.is_prerelease = self.is_devrelease or self.pre is not None
        self.base_version = (f"{self.epoch}!" if self.epoch else "") + ".".join(map(str, self.release))
        self.public = (
            self.base_version
            + (f"{self.pre[0]}{self.pre[1]}" if self.pre else "")
            + (f".post{self.post}" if self.is_postrelease else "")
            + (f".dev{self.dev}" if self.is_devrelease else "")
        )

        significant = list(self.release)
        while significant and significant[-1] == 0:
            significant.pop()
        # 1.0.dev1 comes before every stage of 1.0, and 1.0 itself after them.
        stageless = ("" if self.is_devrelease and not self.is_postrelease else "z", 0)
        self._key = (
            self.epoch,
            tuple(significant),
            self.pre or stageless,
            -1 if self.post is None else self.post,
            math.inf if self.dev is None else self.dev,
            tuple((int(label), "") if label.isdigit() else (-1, label) for label in labels),
        )

    def __str__(self) -> str:
        return f"{self.public}+{self.local}" if self.local else self.public

    def __repr__(self) -> str:
        return f"<Version({str(self)!r})>"

    def __hash__(self) -> int:
        return hash(self._key)

    def __eq__(self, other: object) -> bool:
        if not isinstance(other, Version):
            return NotImplemented
        return self._key == other._key

    def __lt__(self, other: object) -> bool:
        if not isinstance(other, Version):
            return NotImplemented
        return self._key < other._key
