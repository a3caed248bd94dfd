import type { Analysis } from "../../analysis/model";
import type { Span } from "../../base/source-file";
import type { Atom } from "../../pms/atom";
import { qualifiedNameOf } from "../../pms/identity";
import { insertAt, replace } from "../../changes/edits";
import { pythonGuideLink } from "../../pms/reference-links";
import { lacksFlag, versionsFor } from "../../query/providers";
import { declaredFlagsOf, dependenciesOf, findingOn, type Dependency } from "../evaluated/values";
import type { Fix, Rule } from "../rule";
import { offer } from "../source/fixes";
import { withDistutils } from "../source/python/distutils";
import { hasEclass } from "../source/queries";

const TARGET_FLAG = /^python_(?:targets|single_target)_(.+)/;
const USEDEP = "${PYTHON_USEDEP}";

export const missingPythonUseDep: Rule = {
  code: "MissingPythonUseDep",
  severity: "warning",
  needs: "evaluation",
  help:
    "A dependency on a Python library lacks `[${PYTHON_USEDEP}]`. The library may then be installed for other " +
    "interpreters than this package, which cannot import it. The rule checks `dev-python` packages in RDEPEND and " +
    "among the test dependencies, because other dependencies may only be needed as programs.",
  fixHelp: "Adds the USE dependency, inside `python_gen_cond_dep` if the package has a single implementation.",
  example: {
    wrong: withDistutils('RDEPEND="dev-python/gadget"'),
    right: withDistutils('RDEPEND="dev-python/gadget[${PYTHON_USEDEP}]"'),
  },
  reference: pythonGuideLink("multi", "dependencies"),
  *ebuild(analysis) {
    const { workspace, repository, evaluation } = analysis;
    if (!repository || !evaluation.variable("PYTHON_USEDEP")) return;
    const targets = [...(declaredFlagsOf(analysis) ?? [])].flatMap((flag) => TARGET_FLAG.exec(flag)?.[1] ?? []);
    const libraries = dependenciesOf(analysis).filter(({ atom }) => atom.category === "dev-python" && !atom.blocker);
    const bound = new Set(libraries.filter(({ atom }) => namesTarget(atom)).map(({ atom }) => atom.name));
    for (const dependency of libraries) {
      const { atom, value } = dependency;
      if (bound.has(atom.name) || !isImported(analysis, dependency) || value.originOf(atom).eclass) continue;
      const newest = versionsFor(repository, atom).at(-1);
      if (!newest || targets.every((target) => lacksFlag(workspace, newest, `python_targets_${target}`))) continue;
      const message = `\`${qualifiedNameOf(atom)}\` may be installed for other versions of Python. Add \`[${USEDEP}]\`.`;
      yield findingOn(value, atom, message, (written) => addUseDep(analysis, atom, written));
    }
  },
};

function namesTarget({ useDependencies }: Atom): boolean {
  return useDependencies.some(({ flag }) => TARGET_FLAG.test(flag));
}

function isImported(analysis: Analysis, { atom, variable, conditions }: Dependency): boolean {
  // These install a wheel that serves every interpreter.
  if (atom.name.startsWith("ensurepip-")) return false;
  if (variable === "RDEPEND") return true;
  return hasEclass(analysis, "distutils-r1") && conditions.some(({ flag, isNegated }) => flag === "test" && !isNegated);
}

function addUseDep(analysis: Analysis, atom: Atom, written: Span): Fix[] {
  const nodes = analysis.syntax.nodesAt(written.pos + 1);
  const isGenerated = nodes.some((node) => node.type === "Command" && node.name?.text === "python_gen_cond_dep");
  const quotes = nodes.findLast(({ type }) => type.endsWith("Quoted"))?.type;
  const isSingle = hasEclass(analysis, "python-single-r1");
  if (isGenerated ? quotes !== "SingleQuoted" : quotes !== "DoubleQuoted") return [];
  const hasFlags = atom.useDependencies.length > 0;
  const [offset, addition] = hasFlags ? [atom.text.length - 1, `,${USEDEP}`] : [atom.text.length, `[${USEDEP}]`];
  const wrapped = `$(python_gen_cond_dep '${atom.text.slice(0, offset)}${addition}${atom.text.slice(offset)}')`;
  const edit = isSingle && !isGenerated ? replace(written, wrapped) : insertAt(written.pos + offset, addition);
  return offer(`Add \`[${USEDEP}]\``, [edit]);
}
