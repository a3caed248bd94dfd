import { deflateRawSync, inflateRawSync } from "node:zlib";
import { metadataOf, type Metadata } from "../analysis/metadata";
import type { Task } from "../analysis/parallel";
import { baseName } from "../base/paths";
import { DEPENDENCY_VARIABLES, parseDependencySpec } from "../pms/dependency-spec";
import { leavesOf } from "../pms/dependency-tree";
import { findEapi, LATEST_EAPI } from "../pms/eapi";
import { qualifiedNameOf } from "../pms/identity";
import { ebuildsIn } from "../repository/package-index";
import type { Workspace } from "../repository/workspace";

/** One dependency, as `category/name atom VARIABLE condition...`, without USE dependencies. */
export type DependencyLine = string;

/** The dependencies of every version of a package. Unpacked, those of a large repository would fill 30 MB. */
export interface PackedDependencies {
  /** The `markOf` each package that is depended on. */
  readonly marks: string;
  /** The lines by the ebuild's file name, lowest version first, as deflated JSON. */
  readonly packed: string;
  /** The number of ebuilds whose dependencies could not be computed in full. */
  readonly unknownCount: number;
}

/** One character that stands for a `category/name`, and for few others. */
export function markOf(name: string): string {
  return String.fromCharCode(Buffer.from(name).reduce((hash, byte) => Math.imul(hash, 31) + byte, 0));
}

export function packageOfLine(line: DependencyLine): string {
  return line.slice(0, line.indexOf(" "));
}

export function unpack({ packed }: PackedDependencies): [fileName: string, lines: DependencyLine[]][] {
  return JSON.parse(inflateRawSync(Buffer.from(packed, "latin1")).toString()) as [string, DependencyLine[]][];
}

/** Given the folder of a package. */
export const dependenciesTask: Task<string, PackedDependencies> = { name: "dependencies", run: packDependencies };

function packDependencies(workspace: Workspace, folder: string): PackedDependencies {
  const ebuilds = ebuildsIn(folder, workspace.host.files.list(folder)).map(({ path }) => {
    const metadata = metadataOf(workspace, path);
    const isKnown = metadata && !DEPENDENCY_VARIABLES.some((key) => metadata.unknown.includes(key));
    return { path, isKnown, lines: metadata ? linesOf(metadata) : [] };
  });
  const names = new Set(ebuilds.flatMap(({ lines }) => lines.map(packageOfLine)));
  return {
    marks: Array.from(names, markOf).join(""),
    packed: deflateRawSync(JSON.stringify(ebuilds.map(({ path, lines }) => [baseName(path), lines]))).toString(
      "latin1",
    ),
    unknownCount: ebuilds.filter(({ isKnown }) => !isKnown).length,
  };
}

function linesOf({ values }: Metadata): DependencyLine[] {
  const eapi = findEapi(values.EAPI) ?? LATEST_EAPI;
  const withoutUse = (text: string) => text.replace(/\[[^\]\s[]*\]/g, "");
  const lines = DEPENDENCY_VARIABLES.flatMap((variable) =>
    leavesOf(parseDependencySpec(withoutUse(values[variable]), variable, eapi).nodes).flatMap(
      ({ node, conditions }) => {
        if (node.type !== "atom" || node.atom.blocker) return [];
        const flags = conditions.map(({ flag, isNegated }) => (isNegated ? `!${flag}` : flag));
        return [qualifiedNameOf(node.atom), node.text, variable, ...flags].join(" ");
      },
    ),
  );
  return [...new Set(lines)];
}
