import type { Rule } from "../rule";
import { onCalls, trapsOf } from "./yaml-context";

export const generatorTrapRules: readonly Rule[] = [
  {
    code: "ConflictingGeneratorKeys",
    severity: "error",
    help:
      "A package has keys that its generator cannot use together. `github-1` fails if `tarball` and `assets` are " +
      "both set, or if `select` or `match` is set both under `github` and next to it. `dirlisting-1` fails if " +
      "`additional_artifacts` is set at all.",
    example: {
      path: "app-misc/widget/autogen.yaml",
      wrong:
        "widgets:\n  generator: github-1\n  packages:\n    - widget:\n" +
        '        github: { query: tags, select: "^v1" }\n        select: "^v2"',
      right:
        "widgets:\n  generator: github-1\n  packages:\n    - widget:\n" +
        '        github: { query: tags, select: "^v2" }',
    },
    document: onCalls((call, context) => trapsOf("conflicting", call, context)),
  },
  {
    code: "IneffectiveGeneratorKey",
    severity: "warning",
    help:
      "The generator accepts a key, but ignores it here. `tarball` and `assets` only work with `query: releases`. " +
      "`python-github-1` ignores a pinned version, and `dirlisting-1` chooses the file by `order` even if a version " +
      "is pinned.",
    example: {
      path: "app-misc/widget/autogen.yaml",
      wrong:
        "widgets:\n  generator: github-1\n  packages:\n    - widget:\n        github: { query: tags }\n" +
        '        tarball: "widget-{version}.tar.xz"',
      right:
        "widgets:\n  generator: github-1\n  packages:\n    - widget:\n        github: { query: releases }\n" +
        '        tarball: "widget-{version}.tar.xz"',
    },
    document: onCalls((call, context) => trapsOf("ineffective", call, context)),
  },
  {
    code: "DirectoryListingTrap",
    severity: "warning",
    help:
      "The `dirlisting-1` generator is set up in a way that is unlikely to do what you want. It picks the " +
      "**lowest** version unless `dir.order` is `asc`. It also appends file names to `dir.url` as they are, so that " +
      "URL must end in a slash.",
    fixHelp: "Sets `order: asc`, or adds the slash.",
    example: {
      path: "app-misc/widget/autogen.yaml",
      wrong:
        "widgets:\n  generator: dirlisting-1\n  packages:\n    - widget:\n" +
        '        dir: { url: "https://example.org/releases/" }',
      right:
        "widgets:\n  generator: dirlisting-1\n  packages:\n    - widget:\n" +
        '        dir: { url: "https://example.org/releases/", order: asc }',
    },
    document: onCalls((call, context) => trapsOf("listing", call, context)),
  },
];
