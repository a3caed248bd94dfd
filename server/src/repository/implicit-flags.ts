import { joinPath } from "../base/paths";
import type { FileView } from "./file-cache";
import { wordsOf } from "./line-files";
import { expandMakeValue, parseMakeConf } from "./make-conf";
import { profileStackOf } from "./profile-stack";
import type { Repository } from "./repository";

export interface ImplicitUse {
  /** The flags that an ebuild may use without IUSE: IUSE_IMPLICIT, the arches and the values of USE_EXPAND_IMPLICIT. */
  readonly flags: ReadonlySet<string>;
  /** The names in USE_EXPAND, and those that have a file in profiles/desc, in upper case. */
  readonly expandGroups: ReadonlySet<string>;
}

/** What holds for all profiles. They share `base`, so the hundreds of others are read only where there is none. */
export function readImplicitUse(view: FileView, repository: Repository): ImplicitUse {
  const defaultsIn = (directory: string) => view.readSource(joinPath(directory, "make.defaults")) ?? [];
  let sources = repository.lineage.flatMap(({ root }) =>
    ["base", "arch/base"].flatMap((name) => defaultsIn(joinPath(root, "profiles", name))),
  );
  if (sources.length === 0) {
    const starts = repository.profiles().map(({ directory }) => directory);
    const stacks = starts.flatMap((start) => profileStackOf(view, start, repository.lineage).directories);
    sources = [...new Set(stacks)].flatMap(defaultsIn);
  }
  const values = new Map<string, string[]>();
  for (const statement of sources.flatMap(({ text }) => parseMakeConf(text))) {
    if (statement.kind !== "assignment") continue;
    const words = wordsOf(expandMakeValue(statement.written, () => "")).filter((word) => !word.startsWith("-"));
    values.set(statement.name, [...(values.get(statement.name) ?? []), ...words]);
  }
  const valuesOf = (name: string) => values.get(name) ?? [];
  const expanded = valuesOf("USE_EXPAND_IMPLICIT").flatMap((group) => {
    const prefix =
      valuesOf("USE_EXPAND_UNPREFIXED").includes(group) || group === "ARCH" ? "" : `${group.toLowerCase()}_`;
    return valuesOf(`USE_EXPAND_VALUES_${group}`).map((value) => prefix + value);
  });
  const described = repository.lineage.flatMap(({ root }) => view.list(joinPath(root, "profiles/desc")));
  return {
    flags: new Set([...valuesOf("IUSE_IMPLICIT"), ...repository.arches(), ...expanded]),
    expandGroups: new Set([
      ...valuesOf("USE_EXPAND"),
      ...described.flatMap(({ name }) => /^(.+)\.desc$/.exec(name)?.[1]?.toUpperCase() ?? []),
    ]),
  };
}
