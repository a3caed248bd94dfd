import { posix } from "node:path";
import { buildDirectoryOf } from "../../analysis/dry-run/environment";
import { explorationOf } from "../../analysis/dry-run/explore";
import type { Step } from "../../analysis/dry-run/model";
import { baseName } from "../../base/paths";
import { quoted } from "../../upstream/drafting/notes";
import type { Carrying, Sources } from "./carrier";
import { sourceFolderOf } from "./release";

const MAY_NAME_FILES = /\(\)\s*\{|\b(?:HTML_)?DOCS\+?=/;

/** Names the files that the phases install, edit or remove, and that only the old archive has. */
export async function checkSourceFiles({ old, fresh, ask }: Carrying): Promise<void> {
  const { ebuild } = fresh;
  const after = MAY_NAME_FILES.test(ebuild.source.text) ? await fresh.sources() : undefined;
  if (!after?.isAtS) return;
  const s = posix.join(buildDirectoryOf(ebuild), "work", sourceFolderOf(ebuild) ?? after.archive.topDirectory);
  const absent = new Map<string, string>();
  for (const step of explorationOf(ebuild).runs.flatMap(({ steps }) => steps)) {
    for (const word of step.isCertain ? inputsOf(step) : []) {
      const path = posix.relative(s, posix.resolve("/", step.directory, word));
      const isOwn = path !== "" && !path.startsWith("..") && ebuild.source.text.includes(posix.parse(path).name);
      if (isOwn && !absent.has(path) && !holds(after, path)) absent.set(path, step.command[0] ?? "");
    }
  }
  const before = absent.size > 0 ? await old.sources() : undefined;
  for (const [path, command] of before?.isAtS ? absent : []) {
    if (!before || !holds(before, path)) continue;
    const [alike, ...others] = after.paths.filter((each) => isAlike(each, path) && !holds(before, each));
    const hint = alike !== undefined && others.length === 0 ? ` It has ${quoted(alike)} now.` : "";
    ask(`${command} needs ${quoted(path)}, which the new archive lacks.${hint}`, posix.parse(path).name);
  }
}

/** The words that must name something that exists. Others may be among them, such as a script of sed. */
function inputsOf({ command: [name = "", ...args] }: Step): readonly string[] {
  const operands = args.filter((word) => !word.startsWith("-"));
  if (["dodir", "dosym", "docinto", "docompress", "dostrip"].includes(name)) return [];
  if (name === "rm") return args.some((word) => /^(?:-\w*f|--force)/.test(word)) ? [] : operands;
  if (/^(?:new[a-z.]+|cp|mv)$/.test(name)) return operands.slice(0, -1);
  return /^(?:do[a-z.]+|sed|cd|pushd)$/.test(name) ? operands : [];
}

function holds({ paths }: Sources, path: string): boolean {
  return paths.some((each) => each === path || each.startsWith(`${path}/`));
}

/** Moved to another folder, or given another suffix. */
function isAlike(left: string, right: string): boolean {
  const withoutSuffix = (path: string) => path.replace(/\.\w+$/, "");
  return (
    baseName(left) === baseName(right) ||
    [left, withoutSuffix(left)].some((stem) => [right, withoutSuffix(right)].includes(stem))
  );
}
