import type { Analysis } from "../../analysis/model";
import { findPhase, PKG_PHASES, SRC_PHASES, type Scope } from "../../pms/phases";
import { devmanualLink, pmsLink } from "../../pms/reference-links";
import { findVariable } from "../../pms/variables";
import { baseName } from "../../base/paths";
import { listInCode } from "../evaluated/values";
import type { FunctionDefinition } from "../../shell/syntax-model";
import type { Finding, Rule } from "../rule";
import { builtinVariableOf, isOwnedByFunction } from "./queries";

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
  "A variable of the package manager is used in a phase where it is empty or wrong. For example, the build " +
  "directories do not exist when a binary package is merged, and `ROOT` is not yet known while the package is built.";

export const variableScopeRules: readonly Rule[] = [
  {
    code: "EbuildVariableScope",
    severity: "warning",
    checks: ["VariableScopeCheck"],
    help,
    example: {
      wrong: 'src_configure() {\n\teconf --with-gadget="${EROOT}"/usr\n}',
      right: 'src_configure() {\n\teconf --with-gadget="${ESYSROOT}"/usr\n}',
    },
    reference: pmsLink("defined-variables"),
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
    example: {
      path: "eclass/gadget.eclass",
      wrong: 'gadget_pkg_postinst() {\n\tgadget-index "${ED}"/usr/share/gadget\n}',
      right: 'gadget_pkg_postinst() {\n\tgadget-index "${EROOT}"/usr/share/gadget\n}',
    },
    reference: pmsLink("defined-variables"),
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
    help:
      "The ebuild assigns to a variable that the package manager sets, such as `PN`, `PV` or `WORKDIR`. These " +
      "variables are read-only. Keep your own value under another name, such as `MY_PV`.",
    example: { wrong: 'PN=Widget\nS="${WORKDIR}/${PN}"', right: 'MY_PN=Widget\nS="${WORKDIR}/${MY_PN}"' },
    reference: devmanualLink("ebuild-writing/variables", "predefined-read-only-variables"),
    *ebuild(analysis) {
      const { syntax, repository } = analysis;
      for (const { name, nameSpan, kind, node, inFunction } of syntax.assignments) {
        if (inFunction || kind === "prefix" || (!node && kind !== "loop")) continue;
        // Funtoo's way for the packages of one autogen to share a `files` folder.
        if (name === "FILESDIR" && repository?.dialect.hasAutogens && node?.text.includes("REPODIR")) continue;
        const variable = builtinVariableOf(analysis, name);
        if (!variable || !(variable.isReadOnly || name === "HOME")) continue;
        yield {
          span: nameSpan,
          message: `\`${name}\` belongs to the package manager. Use a name such as \`MY_${name}\`.`,
        };
      }
    },
  },
];
