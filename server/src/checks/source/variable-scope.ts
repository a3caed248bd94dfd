import type { Analysis } from "../../analysis/model";
import { existsIn } from "../../pms/eapi";
import { findPhase, PKG_PHASES, SRC_PHASES, type Scope } from "../../pms/phases";
import { findVariable } from "../../pms/variables";
import { baseName } from "../../base/paths";
import { listInCode } from "../evaluated/values";
import type { FunctionDefinition } from "../../shell/syntax-model";
import type { Finding, Rule } from "../rule";
import { isOwnedByFunction } from "./queries";

const IMAGE_PHASES: Scope = ["src_install", "pkg_preinst"];

/** Where Gentoo's QA policy draws the line elsewhere than the specification. */
const POLICY_SCOPES = new Map<string, Scope>([
  ["D", IMAGE_PHASES],
  ["ED", IMAGE_PHASES],
  ["S", ["global", ...SRC_PHASES]],
  ["REPLACING_VERSIONS", PKG_PHASES],
]);

function describeScope(scope: Scope): string {
  let names: string[] = scope.filter((place) => place !== "global");
  for (const [label, family] of [
    ["src_*", SRC_PHASES],
    ["pkg_*", PKG_PHASES],
  ] as const) {
    if (family.every((phase) => scope.includes(phase))) {
      names = [label, ...names.filter((name) => !name.startsWith(label.slice(0, -1)))];
    }
  }
  return listInCode(names);
}

function adviceFor(name: string, place: string): string {
  if (/^E?ROOT$/.test(name) && place.startsWith("src_")) return "Use `ESYSROOT`, `BROOT` or `EPREFIX`.";
  if (/^E?D$/.test(name) && place === "pkg_postinst") return "The files are under `EROOT` by now.";
  return "Move this code there.";
}

function* outOfScope(
  { syntax }: Analysis,
  placeOf: (definition: FunctionDefinition | undefined) => Scope[number] | undefined,
): Iterable<Finding> {
  for (const reference of syntax.references) {
    const { name, nameSpan, inFunction } = reference;
    const scope = POLICY_SCOPES.get(name) ?? findVariable(name)?.scope;
    // The name of the phase is empty in global scope, which is how a file can tell.
    const place = scope && !name.startsWith("EBUILD_PHASE") ? placeOf(inFunction) : undefined;
    if (!scope || !place || scope.includes(place) || isOwnedByFunction(syntax, reference)) continue;
    const where = place === "global" ? "global scope" : `\`${place}\``;
    const message = `\`${name}\` may not be used in ${where}, only in ${describeScope(scope)}. ${adviceFor(name, place)}`;
    yield { span: nameSpan, message };
  }
}

const help =
  "The package manager provides some variables in some phases only: the build directories are gone when a binary package is merged, and `ROOT` is not known while building. Elsewhere the value is empty or wrong.";

export const variableScopeRules: readonly Rule[] = [
  {
    code: "EbuildVariableScope",
    severity: "warning",
    checks: ["VariableScopeCheck"],
    help,
    ebuild: (analysis) =>
      outOfScope(analysis, (definition) =>
        definition ? analysis.eapi?.phases.find((phase) => phase === definition.name) : "global",
      ),
  },
  {
    code: "EclassVariableScope",
    severity: "warning",
    checks: ["EclassParseCheck"],
    help,
    eclass(analysis) {
      const prefix = baseName(analysis.source.path).replace(/\.eclass$/, "_");
      return outOfScope(analysis, (definition) =>
        definition?.name.startsWith(prefix) ? findPhase(definition.name.slice(prefix.length))?.name : undefined,
      );
    },
  },
  {
    code: "ReadonlyVariable",
    severity: "warning",
    checks: ["ReadonlyVariableCheck"],
    help: "The package manager sets variables such as `PN`, `PV` and `WORKDIR`, and an ebuild may not change them. Keep a value of your own under another name, such as `MY_PV`.",
    *ebuild({ syntax, eapi, repository }) {
      for (const { name, nameSpan, kind, node, inFunction } of syntax.assignments) {
        if (inFunction || kind === "prefix" || (!node && kind !== "loop")) continue;
        // Funtoo's way for the packages of one autogen to share a `files` folder.
        if (name === "FILESDIR" && repository?.dialect.hasAutogens && node?.text.includes("REPODIR")) continue;
        const variable = findVariable(name);
        if (!eapi || !variable || !(variable.isReadOnly || name === "HOME") || !existsIn(eapi, variable.lifetime))
          continue;
        yield {
          span: nameSpan,
          message: `\`${name}\` belongs to the package manager. Use a name such as \`MY_${name}\`.`,
        };
      }
    },
  },
];
