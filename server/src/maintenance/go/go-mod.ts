import type { SourceTree } from "../../distfiles/source-tree";
import { parseVersion, type Version } from "../../pms/version";

/** What a project's go.mod means for its ebuild. */
export interface GoModule {
  /** The oldest Go that builds it. `toolchain` only suggests a newer one. */
  readonly go: Version | undefined;
  /** Its `require` and `replace` lines, sorted. */
  readonly requirements: readonly string[];
  /** It has requirements, and does not ship them in vendor/. */
  readonly needsTarball: boolean;
}

interface Directive {
  readonly verb: string;
  readonly text: string;
}

/** Undefined without a go.mod at the top of the tree. */
export function readGoModule(tree: SourceTree): GoModule | undefined {
  const text = tree.read("go.mod");
  if (text === undefined) return undefined;
  const directives = directivesOf(text);
  const requirements = directives.filter(({ verb }) => verb === "require" || verb === "replace");
  return {
    go: goVersionOf(directives.find(({ verb }) => verb === "go")?.text ?? ""),
    requirements: requirements.map(({ verb, text }) => `${verb} ${text}`).sort(),
    needsTarball: requirements.some(({ verb }) => verb === "require") && !tree.paths.includes("vendor/modules.txt"),
  };
}

/** Go's `1.25rc1` is `1.25_rc1`. */
function goVersionOf(text: string): Version | undefined {
  const [, numbers, suffix] = /^(\d+\.\d+(?:\.\d+)?)((?:alpha|beta|rc)\d+)?$/.exec(text) ?? [];
  return numbers === undefined ? undefined : parseVersion(suffix ? `${numbers}_${suffix}` : numbers);
}

/** A line inside `require ( ... )` counts as one that starts with `require`. */
function directivesOf(text: string): Directive[] {
  const directives: Directive[] = [];
  let block: string | undefined;
  for (const line of text.split("\n")) {
    const words: string[] = line.split("//", 1)[0]?.match(/[()]|[^\s()"`]+/g) ?? [];
    const [first, second] = words;
    if (first === undefined) continue;
    if (first === ")") block = undefined;
    else if (block !== undefined) directives.push({ verb: block, text: words.join(" ") });
    else if (second === "(") block = words.includes(")") ? undefined : first;
    else directives.push({ verb: first, text: words.slice(1).join(" ") });
  }
  return directives;
}
