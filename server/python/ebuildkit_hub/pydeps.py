"""The `pydeps` of an autogen.yaml as dependency strings."""

from __future__ import annotations

import re
from collections.abc import Iterator, Mapping
from typing import Any

from .errors import BreezyError

_ITEM = re.compile(r"(?P<blocker>not!\s+)?(?P<name>\S+)(?:\s+(?P<operator>[<>]=?)\s+(?P<version>\S+))?")
_LABEL = re.compile(r"(?P<type>py|use):(?P<condition>[^:]+)(?::(?P<kinds>[^:]*))?")
_KEYS = {"runtime": "rdepend", "build": "depend", "tool": "bdepend", "post": "pdepend"}


def expand_pydep(pkginfo: Mapping[str, Any], pyatom: object) -> str:
    item = _ITEM.fullmatch(pyatom.strip()) if isinstance(pyatom, str) else None
    if not item:
        raise BreezyError(f"{pkginfo['name']}: the pydep {pyatom!r} is not like `foo`, `cat/foo` or `foo >= 1.2`.")
    atom = item["name"] if "/" in item["name"] else f"dev-python/{item['name']}"
    if item["operator"]:
        atom = f"{item['operator']}{atom}-{item['version']}"
    return ("!" if item["blocker"] else "") + atom + "[${PYTHON_USEDEP}]"


def expand_pydeps(pkginfo: dict[str, Any], compat_mode: bool = False, compat_ebuild: bool = False) -> None:
    only_major = ("2" if compat_ebuild else "3") if compat_mode else None
    for key, line in _lines(pkginfo, only_major):
        pkginfo[key] = f"{pkginfo[key]}\n{line}" if key in pkginfo else line


def _lines(pkginfo: Mapping[str, Any], only_major: str | None) -> Iterator[tuple[str, str]]:
    pydeps = pkginfo.get("pydeps") or {}
    if not isinstance(pydeps, (list, Mapping)):
        return
    for text, items in ({"py:all": pydeps} if isinstance(pydeps, list) else pydeps).items():
        label = _LABEL.fullmatch(str(text))
        if not label or not isinstance(items, list):
            raise BreezyError(f"{pkginfo['name']}: pydeps needs lists under `py:...` or `use:...`; {text!r} is none.")
        specs = set(label["condition"].split(","))
        if label["type"] == "py" and only_major and not {"all", only_major} & {spec.split(".")[0] for spec in specs}:
            continue
        atoms = [expand_pydep(pkginfo, item) for item in items]
        joined = " ".join(sorted(atoms))
        if label["type"] == "use":
            lines = [f"{label['condition']}? ( {joined} )"]
        elif "all" in specs:
            lines = atoms
        else:
            lines = [f"$(python_gen_cond_dep '{joined}' {' '.join(sorted(map(_implementation, specs)))})"]
        kinds = ["runtime"] if label["kinds"] is None else label["kinds"].split(",")
        yield from ((key, line) for kind, key in _KEYS.items() if kind in kinds for line in lines)


def _implementation(spec: str) -> str:
    if spec in ("2", "3"):
        return f"-{spec}"
    return "python" + spec.replace(".", "_") if "." in spec else spec
