import type { Commit } from "../../repository/git/commits";

export const TAG_LINE = /^([\w-]+): (.*)$/;

/** The index of the first line of the tags that end a message; the number of lines if there are none. */
export function footerStartOf({ lines }: Commit): number {
  // A line such as "Note: ..." is still the body if prose follows it.
  const startsFooter = (line: string, index: number) => {
    if (index === 0 || !TAG_LINE.test(line)) return false;
    let next = index + 1;
    while (lines[next]?.trim() === "") next++;
    return next === lines.length || TAG_LINE.test(lines[next] ?? "");
  };
  const start = lines.findIndex(startsFooter);
  return start < 0 ? lines.length : start;
}

export function tagsOf(commit: Commit): { name: string; value: string }[] {
  return commit.lines.slice(footerStartOf(commit)).flatMap((line) => {
    const [, name, value = ""] = TAG_LINE.exec(line) ?? [];
    return name ? { name, value: value.trim() } : [];
  });
}

export function namesCommit(tag: string): boolean {
  return tag === "Fixes" || tag === "Reverts";
}

/** Of a value such as `1a2b3c4 ("its summary")`. */
export function commitIdIn(value: string): string | undefined {
  return /^([\da-f]+)(?: \(.+\))?\.?$/i.exec(value)?.[1];
}
