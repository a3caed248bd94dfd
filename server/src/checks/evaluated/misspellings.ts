import type { Analysis } from "../../analysis/model";
import { getOrCompute, lazy, memoize } from "../../base/lazy";
import { groupBy, sortedBy } from "../../base/lists";
import { lineAt } from "../../base/positions";
import { COMMANDS, findCommand } from "../../pms/commands";
import { existsIn, type Eapi } from "../../pms/eapi";
import { findPhase, phaseOfHook } from "../../pms/phases";
import { devmanualLink } from "../../pms/reference-links";
import { findVariable, VARIABLES } from "../../pms/variables";
import type { Eclass } from "../../repository/eclass";
import { findBuiltin } from "../../shell/interpreter/builtins/table";
import type { Finding, Rule } from "../rule";
import { callsOfAny, hasFunction, isRedefined } from "../source/queries";
import { closestName, typoFinding } from "../suggestions";

/** What bash, the profiles or the toolchain set, near enough to a built-in variable to pass for a typo. */
const FROM_ENVIRONMENT =
  /FLAGS(_\w+)?$|^(BASH|PORTAGE|EBUILD|LC|XDG)_|^(USER|EUID|MAKEFILE|CATEGORIES|LINENO|ROOTPATH|PREFIX|TEMPDIR|DESTDIR|CPATH|MARCH)$/;

const MIN_LENGTH_FOR_ONE_TYPO = 4;
const MIN_LENGTH_FOR_TWO_TYPOS = 10;

function allowedTyposIn({ length }: string): number {
  return length >= MIN_LENGTH_FOR_TWO_TYPOS ? 2 : length >= MIN_LENGTH_FOR_ONE_TYPO ? 1 : 0;
}

const namesIn = (text: string): string[] => text.match(/[A-Za-z_][\w+.-]*\w|[A-Za-z_]/g) ?? [];

const wordsAsked = memoize<Eclass, Map<string, boolean>>(() => new Map());

function mentions(eclass: Eclass, name: string): boolean {
  const { text } = eclass.source;
  return getOrCompute(wordsAsked(eclass), name, () => {
    for (let at = text.indexOf(name); at >= 0 && name !== "";) {
      const { pos, end } = lineAt(text, at);
      const line = text.slice(pos, end);
      if (namesIn(line).includes(name) || line.match(/\w+/g)?.includes(name)) return true;
      at = text.indexOf(name, end + 1);
    }
    return false;
  });
}

/** In code or comment: an eclass may define, read or call a name in ways that no index shows. */
function isMentionedByEclass({ evaluation }: Analysis, name: string): boolean {
  return evaluation.eclasses.some((eclass) => mentions(eclass, name));
}

const namesOf = memoize(({ source }: Analysis) => groupBy(source.text.match(/\w+/g) ?? [], (name) => name));

function occursOnce(analysis: Analysis, name: string): boolean {
  const count = /^\w+$/.test(name) ? namesOf(analysis).get(name)?.length : analysis.source.text.split(name).length - 1;
  return count === 1;
}

/** Code that is read or put together during the build may set any variable. */
function setsHiddenNames({ syntax }: Analysis): boolean {
  const isComputedName = ({ text }: { text: string }) => /^[^=]*\$[^=]*=/.test(text);
  return (
    callsOfAny(syntax, ["source", ".", "eval"]).length > 0 ||
    callsOfAny(syntax, ["export", "declare", "local"]).some(({ args }) => args.some(isComputedName))
  );
}

/** The functions that an eclass calls if the ebuild defines them, such as `python_install_all`. */
const callbacksOf = memoize(({ source }: Eclass) =>
  Array.from(
    source.text.matchAll(/\b(?:declare -[fF]|type -t|type) +([a-z][\w-]*)(?=[ )])/g),
    (match) => match[1] ?? "",
  ),
);

const misspeltPhase: Rule = {
  code: "MisspelledPhase",
  severity: "warning",
  needs: "evaluation",
  help:
    "The ebuild defines a function that nothing calls, and whose name is very close to that of a phase, or of a " +
    "sub-phase of an inherited eclass. The package manager calls phases by their exact names, so this code never " +
    "runs.",
  fixHelp: "Renames the function.",
  example: {
    wrong: 'pkg_postinstall() {\n\telog "Run widget --setup first."\n}',
    right: 'pkg_postinst() {\n\telog "Run widget --setup first."\n}',
  },
  reference: devmanualLink("ebuild-writing/functions"),
  *ebuild(analysis) {
    const { syntax, eapi, evaluation } = analysis;
    if (!eapi) return;
    const unusedNames = lazy(() => {
      const callbacks = evaluation.eclasses.flatMap(callbacksOf).filter((each) => each.includes("_"));
      return [...eapi.phases, ...callbacks].filter((each) => !hasFunction(syntax, each));
    });
    for (const { name, nameSpan, inFunction } of syntax.functions) {
      if (inFunction || findPhase(name) || phaseOfHook(name)) continue;
      if (!occursOnce(analysis, name) || isMentionedByEclass(analysis, name)) continue;
      const free = unusedNames();
      const otherPrefix = name.replace(/^(src|pkg)_/, (prefix) => (prefix === "src_" ? "pkg_" : "src_"));
      const isMeant = (each: string) => each === otherPrefix || each === `${name}ure` || `${each}all` === name;
      const meant = closestName(name, free) ?? free.find(isMeant);
      if (meant) yield typoFinding(nameSpan, `\`${name}\` is not a phase, so it never runs.`, meant);
    }
  },
};

/** Programs are unknown to us, so only a name that is very near a helper's, and unlike a program's, counts. */
function helperMeantBy(name: string, helpers: Iterable<string>): string | undefined {
  const isLong = name.length >= 8 && name.includes("_");
  const meant = name.length >= 3 ? closestName(name, helpers, isLong ? 2 : 1) : undefined;
  if (!meant || isLong) return meant;
  const isReordered = [...name].sort().join() === [...meant].sort().join();
  // `make` is not a typo for `emake`, nor `cmake`; `ebuild` and `elogd` are programs as well.
  return isReordered || (name.length >= 5 && name.slice(0, 2) === meant.slice(0, 2) && `e${name}` !== meant)
    ? meant
    : undefined;
}

const builtinsOf = memoize((eapi: Eapi) =>
  COMMANDS.filter(({ lifetime, origin }) => origin === "pms" && existsIn(eapi, lifetime)).map(({ name }) => name),
);

const publicFunctionsOf = memoize(({ docs }: Eclass) =>
  [...docs.functions.values()].filter(({ isInternal }) => !isInternal).map(({ name }) => name),
);

const misspeltCommand: Rule = {
  code: "MisspelledCommand",
  severity: "warning",
  needs: "evaluation",
  help:
    "The ebuild calls a command that nothing defines, and whose name is very close to that of a helper or of an " +
    "inherited function. The package manager only logs a command that is not found, so the build goes on with that " +
    "step left out.",
  fixHelp: "Corrects the name.",
  example: { wrong: "src_install() {\n\tdodocs README\n}", right: "src_install() {\n\tdodoc README\n}" },
  *ebuild(analysis) {
    const { syntax, eapi, evaluation, repository } = analysis;
    if (!eapi) return;
    const helpers = lazy(() => [...builtinsOf(eapi), ...evaluation.eclasses.flatMap(publicFunctionsOf)]);
    for (const { name, nameSpan, inFunction } of syntax.commands) {
      if (!name || !inFunction || !/^[a-z][\w.-]+$/.test(name) || findCommand(name) || findBuiltin(name)) continue;
      if (COMMON_PROGRAM.test(name) || isRedefined(analysis, name)) continue;
      const meant = helperMeantBy(name, helpers());
      if (!meant || isMentionedByEclass(analysis, name)) continue;
      // A function of an eclass that is not inherited is the business of MissingInherits.
      const isElsewhere = repository
        ?.eclassNames()
        .some((other) => repository.eclass(other)?.source.text.includes(`${name}(`));
      if (!isElsewhere && repository?.isComplete) yield typoFinding(nameSpan, `\`${name}\` is not defined.`, meant);
    }
  },
};

/** Spares the search for what nearly every ebuild runs. */
const COMMON_PROGRAM = /^(sed|rm|mv|cp|ln|cat|mkdir|find|chmod|touch|grep|tar|go)$/;

const BUILTIN_VARIABLES = VARIABLES.map(({ name }) => name);
const SETTINGS = VARIABLES.filter(({ setBy }) => setBy === "ebuild").map(({ name }) => name);

const documentedVariables = ({ evaluation }: Analysis) =>
  evaluation.eclasses.flatMap(({ docs }) => [...docs.variables.keys()]);

function* findMisspeltSettings(analysis: Analysis): Iterable<Finding> {
  const { syntax } = analysis;
  for (const { name, nameSpan, kind, inFunction } of syntax.assignments) {
    if (inFunction || kind !== "plain" || findVariable(name) || /^\w?_?DEPEND$|^MY_/.test(name)) continue;
    if (isMentionedByEclass(analysis, name) || !occursOnce(analysis, name) || FROM_ENVIRONMENT.test(name)) continue;
    const known = sortedBy(
      [...SETTINGS, ...documentedVariables(analysis)],
      (other) => syntax.assignmentsOf(other).length > 0,
    );
    const meant = closestName(name, known, allowedTyposIn(name));
    if (meant) yield typoFinding(nameSpan, `Nothing reads \`${name}\`.`, meant);
  }
}

function* findMisspeltReferences(analysis: Analysis): Iterable<Finding> {
  const { syntax, evaluation, source } = analysis;
  for (const { name, nameSpan, node } of syntax.references) {
    if (
      allowedTyposIn(name) === 0 ||
      findVariable(name) ||
      syntax.assignmentsOf(name).length > 0 ||
      evaluation.variable(name)
    )
      continue;
    const hasDefault = node.type === "ParameterExpansion" && node.operation?.type === "Default";
    if (
      hasDefault ||
      node.type === "ArithmeticWord" ||
      FROM_ENVIRONMENT.test(name) ||
      isMentionedByEclass(analysis, name)
    )
      continue;
    // `read NAME`, `printf -v NAME` and `tc-export NAME` set it, and `${NAME:-x}` or `-n ${NAME}` shows that it may come from outside.
    if (new RegExp(`(?<![\\w$#!{])${name}\\b|\\{${name}:?[-=+]|(-[nz]|\\[\\[) "?\\$\\{?${name}\\b`).test(source.text))
      continue;
    const own = syntax.assignments.map((assignment) => assignment.name);
    const meant = closestName(
      name,
      [...BUILTIN_VARIABLES, ...own, ...documentedVariables(analysis)],
      allowedTyposIn(name),
    );
    if (meant && !setsHiddenNames(analysis))
      yield typoFinding(nameSpan, `Nothing sets \`${name}\`, so it is empty.`, meant);
  }
}

const misspeltVariable: Rule = {
  code: "MisspelledVariable",
  severity: "warning",
  needs: "evaluation",
  help:
    "The ebuild sets a variable that nothing reads, or reads one that nothing sets, and the name looks like a typo. " +
    "It is very close to the name of a built-in variable, of another variable of the ebuild, or of one that an " +
    "inherited eclass uses.",
  fixHelp: "Corrects the name.",
  example: { wrong: 'RDEPENDS="dev-libs/libgadget"', right: 'RDEPEND="dev-libs/libgadget"' },
  reference: devmanualLink("ebuild-writing/variables"),
  ebuild: (analysis) => [...findMisspeltSettings(analysis), ...findMisspeltReferences(analysis)],
};

export const misspellingRules: readonly Rule[] = [misspeltPhase, misspeltCommand, misspeltVariable];
