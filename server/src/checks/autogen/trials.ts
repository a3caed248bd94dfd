import { isEbuildTemplate } from "../../autogen/file-kinds";
import { goSyntaxIn } from "../../autogen/go-template";
import { renderBuild, type Outcome } from "../../autogen/preview/layers";
import type { Build } from "../../autogen/preview/model";
import { buildsInViewOf } from "../../autogen/preview/preview";
import { memoize } from "../../base/lazy";
import { baseName } from "../../base/paths";
import type { SourceFile } from "../../base/source-file";
import type { DocumentContext } from "../rule";

const MAX_CHECKED_BUILDS = 200;
/** An open template is checked on each keystroke. */
const MAX_CHECKED_BUILDS_WHILE_EDITING = 4;

export interface Trials {
  /** Every build of the template, the previewed one first. */
  readonly builds: readonly Build[];
  /** The first few, rendered. */
  readonly outcomes: readonly Outcome[];
}

export function isJinjaEbuild(source: SourceFile): boolean {
  return isEbuildTemplate(source) && !goSyntaxIn(source);
}

/** Keyed on a check's context, since a run or the picker may change the values before the next. */
export const trialsOf = memoize(({ workspace, source }: DocumentContext): Trials => {
  const builds = buildsInViewOf(workspace, source);
  const limit = workspace.openDocument(source.path) ? MAX_CHECKED_BUILDS_WHILE_EDITING : MAX_CHECKED_BUILDS;
  return {
    builds,
    outcomes: builds.slice(0, limit).map((build) => renderBuild(workspace, build, source)),
  };
});

/** Names the ebuild that a finding holds for, when it does not hold for all. */
export function onlyIn({ path }: Outcome): string {
  return ` (In ${baseName(path)}.)`;
}
