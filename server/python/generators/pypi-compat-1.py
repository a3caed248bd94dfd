"""Stands in for kit-fixups' `pypi-compat-1` and `pypi-simple-1`, without their Python 2 part and `local-only`."""

import importlib
import sys
from pathlib import Path
from typing import Any

from ebuildkit_hub import pydeps, pypi, rust
from ebuildkit_hub.artifacts import Artifact
from ebuildkit_hub.ebuild import BreezyBuild
from ebuildkit_hub.errors import BreezyError
from ebuildkit_hub.fetch import get_page
from ebuildkit_hub.hub import get_primary_kit

GLOBAL_DEFAULTS: dict[str, Any] = {"python_compat": "python3+", "refresh_interval": None, "inherit": [], "iuse": []}
BACKENDS = {"flit_core": "flit", "hatchling": "hatchling", "setuptools": "setuptools", "poetry": "poetry"}
PLUGINS = {"setuptools_scm": "setuptools_scm", "setuptools-scm": "setuptools_scm", "hatch-vcs": "hatch-vcs"}


async def generate(hub: object, **pkginfo: Any) -> None:
    extensions = set(pkginfo.get("extensions") or ())
    if pkginfo.get("compat") or "local-only" in extensions:
        raise BreezyError("`compat` and `local-only` need the real generator: name a kit-fixups checkout.")
    for unknown in extensions - {"cargo"}:
        raise BreezyError(f"{unknown!r} is no extension of this generator, which has cargo and local-only.")
    project = await get_page(f"https://pypi.org/pypi/{pypi.pypi_normalize_name(pkginfo)}/json", is_json=True)
    pypi.pypi_metadata_init(pkginfo, project)
    pydeps.expand_pydeps(pkginfo, compat_mode=True)
    url = pypi.pypi_get_artifact_url(
        pkginfo,
        project,
        strict=pkginfo.get("version", "latest") != "latest",
        has_python=get_primary_kit("python-kit").settings["has_python"],
        requires_python_override=pkginfo.get("requires_python_override"),
    )
    pypi.pypi_normalize_version(pkginfo)

    sdist = Artifact(url)
    await sdist.fetch()
    sdist.extract()
    folders = list(Path(sdist.extract_path).glob("[!.]*"))
    if len(folders) != 1:
        raise BreezyError(f"{sdist.final_name} does not unpack into a single folder.")
    name, top = pkginfo["name"], folders[0].name
    respelled = (other for other in (name.replace("-", "_"), name.replace("_", "-")) if top.startswith(other))
    pkginfo["s_pkg_name"] = pkginfo["pypi_name"] if top.startswith(name) else next(respelled, pkginfo["pypi_name"])
    if pkginfo.get("du_pep517") == "generator":
        detect_backend(pkginfo, folders[0])
    sdist.cleanup()
    crates = []
    if extensions or "cargo" in pkginfo["inherit"]:
        found = await rust.generate_crates_from_artifact(sdist, f"*/{pkginfo.get('cargo_path', '.')}")
        pkginfo["crates"], crates = found["crates"], found["crates_artifacts"]

    if isinstance(pkginfo["iuse"], str):
        pkginfo["iuse"] = pkginfo["iuse"].split()
    if "template" not in pkginfo:
        pkginfo.update(template="pypi-compat-1.tmpl", template_path=str(Path(__file__).with_name("templates")))
    BreezyBuild(**pkginfo, artifacts=[*crates, sdist], compat_ebuild=False).push()


def detect_backend(pkginfo: dict[str, Any], folder: Path) -> None:
    del pkginfo["du_pep517"]
    for requirement in build_requirements(folder / "pyproject.toml"):
        for prefix, backend in BACKENDS.items():
            if requirement.startswith(prefix):
                pkginfo["du_pep517"] = backend
        if pkginfo.get("du_pep517") == "flit":
            return
        for prefix, plugin in PLUGINS.items():
            if requirement.startswith(prefix):
                pkginfo["depend"] = f"{pkginfo.get('depend', '')}\n{pydeps.expand_pydep(pkginfo, plugin)}".lstrip()
    if "du_pep517" not in pkginfo and not (folder / "setup.py").exists():
        raise BreezyError(f"Cannot tell how {pkginfo['name']} is built. Set du_pep517 to its backend.")


def build_requirements(pyproject: Path) -> list[str]:
    if not pyproject.is_file():
        return []
    reader = importlib.import_module("tomllib" if sys.version_info >= (3, 11) else "toml")
    return list(reader.loads(pyproject.read_text("utf-8")).get("build-system", {}).get("requires", []))
