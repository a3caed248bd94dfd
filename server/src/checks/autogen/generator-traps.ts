import type { Rule } from "../rule";
import { onCalls, trapsOf } from "./yaml-context";

export const generatorTrapRules: readonly Rule[] = [
  {
    code: "ConflictingGeneratorKeys",
    severity: "error",
    help: "`github-1` fails on `tarball` together with `assets`, and on a `select` or `match` both under `github` and beside it. `dirlisting-1` fails on any `additional_artifacts`.",
    document: onCalls((call, context) => trapsOf("conflicting", call, context)),
  },
  {
    code: "IneffectiveGeneratorKey",
    severity: "warning",
    help: "The generator accepts the key but does not do what it says: `tarball` and `assets` work only with `query: releases`, `python-github-1` ignores a pinned version, and `dirlisting-1` fetches by `order` whatever version is pinned.",
    document: onCalls((call, context) => trapsOf("ineffective", call, context)),
  },
  {
    code: "DirectoryListingTrap",
    severity: "warning",
    help: "`dirlisting-1` takes the **lowest** version unless `dir.order` is `asc`, and appends file names to `dir.url` without adding a slash.",
    fixHelp: "Sets `order: asc`, or adds the slash.",
    document: onCalls((call, context) => trapsOf("listing", call, context)),
  },
];
