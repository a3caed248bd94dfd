import { memoize } from "../../../base/lazy";
import { parseAtom, type Atom } from "../../../pms/atom";
import { matchesVersion } from "../../../pms/atom-matching";
import { DEPENDENCY_VARIABLES } from "../../../pms/dependency-spec";
import { print, UNKNOWN_STATUS, type Status } from "../../../shell/interpreter/state";
import { isUnknown, UNKNOWN, type Value } from "../../../shell/interpreter/value";
import { die, type Build, type Helper } from "../build";
import { activeLeavesOf, findFlag } from "../flags";

/** PDEPEND may come later, and of an any-of group nobody knows which member is there. */
const installedDependencies = memoize(({ analysis, flags }: Build): Atom[] =>
  DEPENDENCY_VARIABLES.filter((name) => name !== "PDEPEND")
    .flatMap((name) => activeLeavesOf(analysis, name, flags))
    .filter(({ groups }) => groups.every(({ type }) => type === "all-of" || type === "conditional"))
    .flatMap(({ node }) => (node.type === "atom" && !node.atom.blocker ? [node.atom] : [])),
);

/** Every package that meets `declared` also meets `asked`. */
function implies(build: Build, declared: Atom, asked: Atom): boolean {
  if (declared.category !== asked.category || declared.name !== asked.name) return false;
  const isLowerBound = (atom: Atom): boolean => atom.operator?.startsWith(">") === true;
  const versionFollows =
    !asked.operator ||
    (declared.operator === asked.operator && declared.version?.text === asked.version?.text) ||
    (isLowerBound(asked) &&
      !declared.operator?.startsWith("<") &&
      !!declared.version &&
      matchesVersion(asked, declared.version));
  const flagsFollow = asked.useDependencies.every((wanted) =>
    declared.useDependencies.some(
      ({ flag, prefix, suffix }) =>
        flag === wanted.flag &&
        prefix === wanted.prefix &&
        (suffix === "" || (prefix === "" && findFlag(build.flags, flag)?.isOn === true)),
    ),
  );
  const slotFollows = (asked.slot ?? declared.slot) === declared.slot && asked.subSlot === undefined;
  return versionFollows && slotFollows && flagsFollow;
}

function queryPackages(build: Build, args: readonly Value[], name: string): Status {
  if (args.some(isUnknown)) return UNKNOWN_STATUS;
  const option = /^(-[bdr]|--host-root)$/.exec(args[0]?.text ?? "")?.[0];
  const [written, ...others] = args.slice(option ? 1 : 0);
  if (option && (option === "--host-root") === build.eapi.bdepend) {
    return die(build, "arguments", `${name} has no option ${option} in EAPI ${build.eapi.name}.`);
  }
  if (!written || others.length > 0) return die(build, "arguments", `${name} takes exactly one atom.`);
  const { atom } = parseAtom(written.text);
  if (!atom) return die(build, "arguments", `${name} was given ${written.text}, which is not an atom.`);
  // Before and after the build itself, nothing promises that the dependencies are there.
  const hasDependencies = build.phase.startsWith("src_") || build.phase === "pkg_setup";
  const isInstalled = hasDependencies && installedDependencies(build).some((each) => implies(build, each, atom));
  return isInstalled ? 0 : UNKNOWN_STATUS;
}

export const PACKAGE_HELPERS: Readonly<Record<string, Helper>> = {
  has_version: queryPackages,
  best_version(build, args, name) {
    print(build.shell, UNKNOWN);
    return queryPackages(build, args, name);
  },
  ver_replacing: () => UNKNOWN_STATUS,
};
