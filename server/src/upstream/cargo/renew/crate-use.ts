import type { Analysis } from "../../../analysis/model";
import { baseName } from "../../../base/paths";
import type { Span } from "../../../base/source-file";
import { isDependencyBundle } from "../../packaging";
import type { CrateId } from "../crates/lockfile";
import { crateListOf, wordsIn } from "./assignments";

const CRATE_WORD = /^(?<name>[\w-]+?)[@-](?<version>\d+\.\d+\.\d+[\w.+-]*)$/;
const CRATE_TARBALL = /[-_.]crates\.tar\.\w+$/;

/** How an ebuild gets its crates. */
export interface CrateUse {
  /** Those that CRATES spells out. */
  readonly listed: readonly (CrateId & Span)[];
  /** The file name of its crate tarball. */
  readonly tarball: string | undefined;
  /** It has another archive of dependencies, such as that of `cargo vendor`. */
  readonly hasBundle: boolean;
}

/** Undefined for an ebuild without cargo.eclass. */
export function crateUseOf({ syntax, evaluation, identity }: Analysis): CrateUse | undefined {
  // An eclass that was not found is among the inherits alone.
  const hasCargo = [...evaluation.inherits, ...evaluation.eclasses].some(({ name }) => name === "cargo");
  if (!identity || !hasCargo) return undefined;
  const { words } = evaluation.metadata.SRC_URI;
  const files = words.flatMap(({ text }, at) =>
    words[at + 1]?.text === "->" || text.endsWith(".crate") ? [] : baseName(text),
  );
  return {
    listed: wordsIn(syntax, crateListOf(syntax)).flatMap(({ text, ...span }) => {
      const { name, version } = CRATE_WORD.exec(text)?.groups ?? {};
      return name && version ? { name, version, ...span } : [];
    }),
    tarball: files.find((name) => CRATE_TARBALL.test(name)),
    hasBundle: files.some((name) => isDependencyBundle(identity, name) && !/patch/i.test(name)),
  };
}
