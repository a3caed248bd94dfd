import type { Checkout } from "./checkout";

/** One file that differs between two states. Paths are relative to the checkout's folder. */
export interface Difference {
  readonly status: "added" | "removed" | "modified" | "renamed";
  readonly path: string;
  /** The same as `path`, unless it was renamed. */
  readonly oldPath: string;
  /** Undefined for a file that was added. */
  readonly old: { readonly id: string; readonly mode: string } | undefined;
}

/** Names and object ids alone, for which git needs no diff driver. */
export const RAW_FORMAT = [
  "--raw",
  "-z",
  "--no-abbrev",
  "--relative",
  "--no-ext-diff",
  "--no-textconv",
  "--ignore-submodules=all",
];

const STATUSES: Readonly<Record<string, Difference["status"]>> = { A: "added", D: "removed", R: "renamed" };

export function parseDifferences(output: string): Difference[] {
  const fields = output.split("\0");
  const differences: Difference[] = [];
  for (let index = 0; index + 1 < fields.length;) {
    const [mode = "", , id = "", , letter = ""] = (fields[index++] ?? "").trim().slice(1).split(" ");
    const status = STATUSES[letter.charAt(0)] ?? "modified";
    const oldPath = fields[index++] ?? "";
    const path = status === "renamed" ? (fields[index++] ?? "") : oldPath;
    differences.push({ status, path, oldPath, old: /^0+$/.test(id) ? undefined : { id, mode } });
  }
  return differences;
}

export async function differencesBetween(git: Checkout, base: string, tip: string): Promise<Difference[]> {
  return parseDifferences(await git.read(["diff-tree", "-r", ...RAW_FORMAT, "--find-renames", base, tip, "--"]));
}

export async function stagedDifferences(git: Checkout, base: string): Promise<Difference[]> {
  const options = ["--cached", "--ita-invisible-in-index", "--find-renames"];
  return parseDifferences(await git.read(["diff-index", ...RAW_FORMAT, ...options, base, "--"]));
}

/** How the disk departs from a commit, or without one from the index. It may list a file that was only touched. */
export async function differencesOnDisk(git: Checkout, commit?: string): Promise<Difference[]> {
  const command = commit ? ["diff-index", ...RAW_FORMAT, commit] : ["diff-files", ...RAW_FORMAT];
  const [tracked, untracked] = await Promise.all([
    withoutFilters(git).then((environment) => git.read([...command, "--"], { environment })),
    git.read(["ls-files", "-z", "--others", "--exclude-standard"]),
  ]);
  const added = untracked.split("\0").filter(Boolean);
  return [
    ...added.map((path): Difference => ({ status: "added", path, oldPath: path, old: undefined })),
    ...parseDifferences(tracked),
  ];
}

/** Git passes a file that it must compare through its filter, and has no switch that turns all filters off. */
async function withoutFilters(git: Checkout): Promise<Record<string, string>> {
  const keys = (await git.ask(["config", "-z", "--name-only", "--get-regexp", "^filter\\."]))?.split("\0") ?? [];
  const first = Number(git.environment.GIT_CONFIG_COUNT) || 0;
  const settings = keys.filter(Boolean).map((key, index): [string, string][] => [
    [`GIT_CONFIG_KEY_${first + index}`, key],
    [`GIT_CONFIG_VALUE_${first + index}`, ""],
  ]);
  return { ...Object.fromEntries(settings.flat()), GIT_CONFIG_COUNT: String(first + settings.length) };
}
