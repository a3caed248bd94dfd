import type { StructuredPatch } from "diff";
import { applyToTree, overlaid, pathsOf, type PatchedTree, type PatchOptions, type PatchResult } from "./apply";

export interface ReadPatch {
  readonly files: readonly StructuredPatch[];
  readonly options: PatchOptions;
}

export type Verdict =
  | { readonly kind: "applies" | "upstream" | "likelyUpstream" }
  /** It fails in a file that an earlier patch, which failed, would have changed. */
  | { readonly kind: "blocked"; readonly path: string }
  | Exclude<PatchResult, { kind: "applied" }>;

/** Each patch on the tree as those before it leave it. */
export function trySeries(sources: PatchedTree, series: readonly ReadPatch[]): Verdict[] {
  const patched = new Map<string, string | undefined>();
  const spoilt = new Set<string | undefined>();
  const tree = overlaid(sources, patched);
  return series.map(({ files, options }) => {
    const fits = (patch: ReadPatch["files"], changes: Partial<PatchOptions>) =>
      applyToTree(tree, patch, { ...options, ...changes }).kind === "applied";
    // A patch may hold several commits, which are undone from the last.
    const canBeUndone = (fuzz: number) => fits(files.toReversed(), { reverses: !options.reverses, fuzz });
    // Fuzz would let a patch that only adds lines add them a second time.
    if (!fits(files, { fuzz: 0 }) && canBeUndone(0)) return { kind: "upstream" };
    const result = applyToTree(tree, files, options);
    if (result.kind === "applied") {
      for (const [path, text] of result.files) patched.set(path, text);
      return { kind: "applies" };
    }
    // Undoing a hunk that only removes lines needs nothing but its context, so with fuzz that proves little.
    const addsLines = files.some(({ hunks }) => hunks.some(({ lines }) => lines.some((line) => /^\+.*\w/.test(line))));
    if (addsLines && canBeUndone(options.fuzz)) return { kind: "likelyUpstream" };
    const isBlocked = spoilt.has(result.path);
    for (const path of files.flatMap((file) => pathsOf(file, options))) spoilt.add(path);
    return isBlocked ? { kind: "blocked", path: result.path } : result;
  });
}
