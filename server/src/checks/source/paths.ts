import type { Analysis } from "../../analysis/model";
import { memoize } from "../../base/lazy";
import { devmanualLink, pmsLink } from "../../pms/reference-links";
import type { Syntax } from "../../shell/syntax-model";
import { insertAt, replace } from "../../changes/edits";
import type { Finding, Rule } from "../rule";
import { offer } from "./fixes";
import { callsOfAny, flatPartsOf } from "./queries";

const checks = ["PathVariablesCheck"];

const ROOTS = new Set(["D", "ED", "ROOT", "EROOT", "BROOT", "EPREFIX"]);

/** The variables that end in the offset prefix, each with what is left without it. */
const WITHOUT_PREFIX = new Map([
  ["ED", "${D}"],
  ["EROOT", "${ROOT}"],
  ["EPREFIX", ""],
]);

/** Eclass functions that print a path with the offset prefix. */
const PREFIXED_GETTER = new RegExp(
  `^\\$\\((${[
    "get_(bashcomp|bashhelpers|fishcomp|zshcomp)dir",
    "get_(golibdir_gopath|llvm_prefix)",
    "python_get_(sitedir|includedir|library_path|scriptdir)",
    "systemd_get_(systemunit|userunit|util|systemgenerator|systempreset|sleep)dir",
    "qt[456]_get_bindir|db_includedir|s6_get_servicedir",
  ].join("|")})\\)`,
);
const PREFIXED_VARIABLE = /^\$\{(EPREFIX|PYTHON(_(SITEDIR|INCLUDEDIR|LIBPATH|CONFIG|SCRIPTDIR))?)\}/;

const HELPERS_THAT_ADD_PREFIX = [
  ...["insinto", "exeinto", "dodir", "keepdir", "fowners", "fperms"],
  ...["java-pkg_jarinto", "java-pkg_sointo", "python_scriptinto", "python_moduleinto"],
];

const rootReferences = memoize((syntax: Syntax) =>
  syntax.references.flatMap(({ name, node }) =>
    ROOTS.has(name) && node.type === "ParameterExpansion" ? [{ name, node }] : [],
  ),
);

/** The expansion that `text` starts with, if its value has the offset prefix. */
function prefixedExpansion(syntax: Syntax, text: string): string | undefined {
  const [expansion, name = ""] = PREFIXED_GETTER.exec(text) ?? PREFIXED_VARIABLE.exec(text) ?? [];
  return syntax.assignmentsOf(name).length === 0 ? expansion : undefined;
}

function* doubledPrefixes({ syntax }: Analysis): Iterable<Finding> {
  for (const { name, node } of rootReferences(syntax)) {
    const bare = WITHOUT_PREFIX.get(name);
    if (bare === undefined || !/^\$\{\w+(%\/)?\}$/.test(node.text)) continue;
    const second = prefixedExpansion(syntax, syntax.text.slice(node.end, node.end + 64).replace(/^"?\/?"?/, ""));
    if (!second) continue;
    const title = bare ? `Use \`${bare}\`` : `Remove \`${node.text}\``;
    const message = `\`${node.text}\` and \`${second}\` both hold the offset prefix. ${title}.`;
    yield { span: node, message, fixes: () => offer(title, [replace(node, bare)]) };
  }
  for (const { name, args } of callsOfAny(syntax, HELPERS_THAT_ADD_PREFIX)) {
    for (const span of args.flatMap(flatPartsOf).filter((part) => prefixedExpansion(syntax, part.text))) {
      const message = `\`${name}\` adds the offset prefix, which \`${span.text}\` holds already. Pass the path without it.`;
      yield { span, message };
    }
  }
}

function* distdirGlobs({ syntax }: Analysis): Iterable<Finding> {
  const seen = new Set<unknown>();
  for (const { name, nameSpan } of syntax.references) {
    if (name !== "DISTDIR") continue;
    const nodes = syntax.nodesAt(nameSpan.pos);
    const depth = nodes.findLastIndex((node) => node.type === "Word");
    const [owner, word] = nodes.slice(depth - 1);
    if (word?.type !== "Word" || seen.has(word) || !/^(Command|For|ArrayValue|Redirect)$/.test(owner?.type ?? ""))
      continue;
    seen.add(word);
    if (!word.parts?.some((part) => part.type === "Glob" && part.kind !== "bracket")) continue;
    yield {
      span: word,
      message: "A pattern in `DISTDIR` can match other packages' files. Name the file, or loop over `${A}`.",
    };
  }
}

export const pathRules: readonly Rule[] = [
  {
    code: "MissingSlash",
    severity: "error",
    checks,
    help:
      "A path follows a variable such as `${D}` without a slash between them. Since EAPI 7, `D`, `ED`, `ROOT` and " +
      "`EROOT` do not end in a slash, and `EPREFIX` and `BROOT` never have. So `${D}usr/bin` names a folder next to " +
      "the install image instead of one inside it.",
    fixHelp: "Adds the slash.",
    example: {
      wrong: 'src_install() {\n\tdefault\n\trm "${ED}"usr/bin/gadget || die\n}',
      right: 'src_install() {\n\tdefault\n\trm "${ED}"/usr/bin/gadget || die\n}',
    },
    reference: devmanualLink("ebuild-writing/variables", "trailing-slashes-in-variables"),
    *ebuild({ syntax, eapi }) {
      if (eapi?.trailingSlash !== false) return;
      for (const { name, node } of rootReferences(syntax)) {
        const quote = /^("?)\w+\//.exec(syntax.text.slice(node.end, node.end + 64))?.[1];
        if (quote === undefined || node.text !== `\${${name}}`) continue;
        const fixes = () => offer("Add the slash", [insertAt(node.end + quote.length, "/")], true);
        yield { span: node, message: `\`${node.text}\` has no slash at its end in EAPI ${eapi.name}. Add one.`, fixes };
      }
    },
  },
  {
    code: "UnnecessarySlashStrip",
    severity: "info",
    checks,
    tag: "unnecessary",
    help:
      "The ebuild strips a trailing slash from a path variable, as in `${D%/}`. Since EAPI 7 these variables do not " +
      "end in a slash, so there is nothing to strip.",
    fixHelp: "Removes the `%/`.",
    example: {
      wrong: 'src_install() {\n\temake DESTDIR="${D%/}" install\n}',
      right: 'src_install() {\n\temake DESTDIR="${D}" install\n}',
    },
    reference: devmanualLink("ebuild-writing/variables", "trailing-slashes-in-variables"),
    *ebuild({ syntax, eapi }) {
      if (eapi?.trailingSlash !== false) return;
      for (const { name, node } of rootReferences(syntax)) {
        if (node.text !== `\${${name}%/}`) continue;
        const span = { pos: node.parameterEnd, end: node.end - 1 };
        const fixes = () => offer("Remove `%/`", [replace(span, "")], !/^"?\w/.test(syntax.text.slice(node.end)));
        yield {
          span,
          message: `\`${name}\` has no slash at its end in EAPI ${eapi.name}. Write \`\${${name}}\`.`,
          fixes,
        };
      }
    },
  },
  {
    code: "DoublePrefixInPath",
    severity: "error",
    checks,
    help:
      "A path contains the offset prefix twice, so it is wrong on every Gentoo Prefix system. `${ED}`, `${EROOT}` " +
      "and the install helpers add the prefix themselves, and functions such as `python_get_sitedir` already " +
      "include it. Join such a function's result to `${D}` or `${ROOT}`, and give install helpers paths without " +
      "`${EPREFIX}`.",
    fixHelp: "Replaces `ED` with `D` and `EROOT` with `ROOT`.",
    example: {
      wrong: 'src_install() {\n\tinsinto "${EPREFIX}"/etc\n\tdoins widget.conf\n}',
      right: "src_install() {\n\tinsinto /etc\n\tdoins widget.conf\n}",
    },
    reference: pmsLink("offsetprefix-variables"),
    ebuild: doubledPrefixes,
  },
  {
    code: "GlobDistdir",
    severity: "warning",
    checks: ["GlobCheck"],
    help:
      "The ebuild uses a wildcard in `DISTDIR`. That folder may be shared, so the pattern can match the files of " +
      "other packages and versions. Name each file, or loop over `${A}`.",
    example: {
      wrong: 'src_unpack() {\n\tcp "${DISTDIR}"/*.ttf . || die\n}',
      right: 'src_unpack() {\n\tcp "${DISTDIR}"/${P}.ttf . || die\n}',
    },
    reference: devmanualLink("ebuild-writing/variables", "predefined-read-only-variables"),
    ebuild: distdirGlobs,
  },
];
