import { joinPath } from "../../base/paths";
import { fieldsOf, readLines } from "../../repository/line-files";
import type { PackageChange } from "./history-rule";

/** The arguments of each such line in the repository's profiles/updates. */
export function updatesOf({ workspace, repository }: PackageChange, command: "move" | "slotmove"): string[][] {
  const lines = readLines(workspace, joinPath(repository.root, "profiles/updates")).map(fieldsOf);
  return lines.filter(([first]) => first === command).map((fields) => fields.slice(1));
}
