"""Answers one question, as JSON on standard input and output, with Portage's own library."""

import json
import sys
from functools import cmp_to_key

import portage
from portage.dep import Atom, match_from_list
from portage.versions import _pkg_str, vercmp


def order(versions: list[str]) -> list[int]:
    """The rank of each version. Equal versions have the same."""
    ranks: dict[str, int] = {}
    rank, previous = 0, None
    for version in sorted(versions, key=cmp_to_key(vercmp)):
        if previous is not None and vercmp(previous, version) != 0:
            rank += 1
        ranks[version], previous = rank, version
    return [ranks[version] for version in versions]


def matches(pairs: list[list[str]]) -> list[bool]:
    return [bool(match_from_list(Atom(atom), [_pkg_str(cpv, slot=slot)])) for atom, cpv, slot in pairs]


def variables(question: list[str]) -> dict[str, str]:
    """For a system's root and some names, those variables and all that its profile or make.conf sets."""
    root, *asked = question
    settings = portage.config(config_root=root, target_root=root, env={})
    names = {*asked, *settings.configdict["defaults"], *settings.configdict["conf"]}
    return {name: settings.get(name, "") for name in names}


if __name__ == "__main__":
    request = json.load(sys.stdin)
    answer = {"order": order, "matches": matches, "variables": variables}[request["topic"]]
    json.dump(answer(request["question"]), sys.stdout)
