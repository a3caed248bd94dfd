import type { Analysis } from "../../analysis/model";
import { encloses, type Span } from "../../base/source-file";
import { underConditions } from "../../pms/dependency-tree";
import { qualifiedNameOf } from "../../pms/identity";
import { devmanualLink } from "../../pms/reference-links";
import { removeWord, replace } from "../../changes/edits";
import { removeCommand } from "../edits/inherit";
import {
  addition,
  areWhole,
  buildDependencyVariable,
  dependenciesOf,
  findingOn,
  type Dependency,
} from "../evaluated/values";
import type { Fix, Rule } from "../rule";
import { offer } from "../source/fixes";
import { contentOf, isRead, nameSpanOf, topLevelAssignments } from "../source/queries";

/** Programs that a build runs, and that bring nothing to link against. */
const BUILD_TOOLS = new Set([
  ...["virtual/pkgconfig", "dev-build/autoconf", "dev-build/autoconf-archive", "dev-build/automake", "dev-build/cmake"],
  ...["dev-build/meson", "dev-build/ninja", "dev-build/gtk-doc-am", "app-alternatives/ninja", "app-alternatives/yacc"],
  ...["app-alternatives/lex", "sys-devel/bison", "dev-lang/nasm", "dev-lang/yasm", "dev-lang/swig", "dev-util/gperf"],
  ...["dev-util/intltool", "dev-util/itstool", "dev-util/gdbus-codegen", "dev-util/glib-utils", "dev-util/patchelf"],
  ...["dev-util/wayland-scanner", "app-text/doxygen", "app-text/scdoc", "app-text/xmlto", "sys-apps/help2man"],
  "app-arch/unzip",
]);

/** The other tools are often run by the installed package too. */
const RARELY_RUN_LATER = "virtual/pkgconfig";

/** Their packages build other software. */
const DEVELOPMENT_CATEGORY = /^(dev-(?!libs)|sys-(devel|kernel)$|app-portage$|virtual$|llvm-)/;

export const misplacedBuildTool: Rule = {
  code: "MisplacedBuildTool",
  severity: "warning",
  needs: "evaluation",
  help:
    "A program that runs during the build is listed in DEPEND or RDEPEND, but belongs in BDEPEND. When " +
    "cross-compiling, DEPEND is installed for the target machine, so the program cannot run. A package in RDEPEND " +
    "may be missing during the build, and stays installed afterwards. If the installed package runs the program " +
    "too, list it in both BDEPEND and RDEPEND.",
  fixHelp: "Moves the dependency to BDEPEND, along with its USE conditions.",
  example: { wrong: 'RDEPEND="virtual/pkgconfig"', right: 'BDEPEND="virtual/pkgconfig"' },
  reference: devmanualLink("general-concepts/dependencies", "build-dependencies"),
  *ebuild(analysis) {
    const home = buildDependencyVariable(analysis);
    const tools = dependenciesOf(analysis).filter(
      ({ atom }) => !atom.blocker && BUILD_TOOLS.has(qualifiedNameOf(atom)),
    );
    if (tools.length === 0 || !areWhole(analysis, [home, "RDEPEND"])) return;
    const isDevelopmentTool = DEVELOPMENT_CATEGORY.test(analysis.identity?.category ?? "");
    const own = tools.filter(({ value, atom }) => !value.originOf(atom).eclass);
    for (const dependency of own) {
      const { atom, value, variable, conditions } = dependency;
      const name = qualifiedNameOf(atom);
      const isIn = (list: readonly Dependency[], wanted: string) =>
        list.some((other) => other.variable === wanted && qualifiedNameOf(other.atom) === name);
      const wrongClass = isIn(tools, "RDEPEND")
        ? name === RARELY_RUN_LATER && !isDevelopmentTool && "RDEPEND"
        : "DEPEND";
      if (variable !== wrongClass || isIn(own, home)) continue;
      // A build system's tests try it on other tools.
      if (isDevelopmentTool && conditions.some(({ flag }) => flag.startsWith("test"))) continue;
      const message = `\`${name}\` is run during the build. Move it from ${variable} to ${home}.`;
      yield findingOn(value, atom, message, (written) => move(analysis, dependency, written));
    }
  },
};

function move(analysis: Analysis, { atom, groups, conditions, value }: Dependency, written: Span): Fix[] {
  const { syntax } = analysis;
  if (groups.length !== conditions.length) return [];
  // A group that holds nothing else goes with it.
  const emptied = groups.findLastIndex(({ children }) => children.length > 1) + 1;
  const { span, isVerbatim } = value.originOf(groups[emptied] ?? atom);
  if (!span || !isVerbatim) return [];
  const home = buildDependencyVariable(analysis);
  const dependency = underConditions(conditions, atom.text);
  const assignment = topLevelAssignments(syntax).find((each) => encloses(each, written));
  if (assignment?.value.type !== "Word") return [];
  const content = contentOf(assignment.value);
  const isAlone = syntax.text.slice(content.pos, content.end).trim().length === span.end - span.pos;
  const isDispensable = isAlone && !isRead(syntax, assignment.name);
  const title = `Move \`${qualifiedNameOf(atom)}\` to ${home}`;
  if (isDispensable && syntax.assignmentsOf(home).length === 0)
    return offer(title, [replace(nameSpanOf(assignment), home)]);
  const whole = isDispensable ? removeCommand(syntax, assignment) : [];
  const removal = whole.length > 0 ? whole : [removeWord(syntax.text, span)];
  return addition(analysis, home, dependency, false).flatMap(({ edits = [] }) => offer(title, [...removal, ...edits]));
}
