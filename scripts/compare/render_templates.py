"""Reads paths as JSON, and prints for each the values that it made up and what Jinja2 renders with them."""

import json
import sys
from pathlib import Path

from jinja2 import meta
from jinja2.sandbox import SandboxedEnvironment

ENVIRONMENT = SandboxedEnvironment()
ARTIFACTS = [
    {
        "url": f"https://example.org/{number}.tar.gz",
        "final_name": f"part-{number}.tar.gz",
        "src_uri": f"https://example.org/{number}.tar.gz -> part-{number}.tar.gz",
    }
    for number in range(4)
]
KNOWN_VALUES: dict[str, object] = {
    "artifacts": ARTIFACTS,
    "description": None,
    "patches": ["second.patch", "first.patch"],
    "sha": "0f1e2d3c4b5a69788796a5b4c3d2e1f0",
    "unmasked": True,
}


def value_of(name: str, source: str, default: object) -> object:
    if any(f"{name}.{method}()" in source for method in ("items", "keys", "values")) and name != "artifacts":
        return {"one": "1", "another": "2"}
    return KNOWN_VALUES.get(name, default)


def rendering_of(path: str) -> dict[str, object]:
    source = Path(path).read_text(encoding="utf-8")
    failure = ""
    for default in ("2.10.1", ["b", "a"]):
        try:
            names = meta.find_undeclared_variables(ENVIRONMENT.parse(source)) - set(ENVIRONMENT.globals)
            values = {name: value_of(name, source, default) for name in sorted(names)}
            return {"values": json.dumps(values), "text": ENVIRONMENT.from_string(source).render(values)}
        except Exception as error:  # A template can raise anything.
            failure = str(error)
    return {"failure": failure}


if __name__ == "__main__":
    json.dump([rendering_of(path) for path in json.load(sys.stdin)], sys.stdout)
