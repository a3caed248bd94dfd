import { dirname, join, relative } from "node:path";
import type { CheckResult } from "../../server/src/checks/report";
import { ebuildsOf } from "../peers/checkouts";
import { copyForPkgcore, type PkgcoreCopies } from "../peers/pkgcore";
import { jsonLinesOf, needPeer, outputOf, runProduct } from "./programs";
import type { Session } from "./session";

/** A line of pkgcheck's JsonStream. */
export interface PeerFinding {
  readonly __class__: string;
  readonly category?: string;
  readonly package?: string;
  readonly version?: string;
  readonly eclass?: string;
  readonly commit?: string;
  readonly keyword?: string | null;
  readonly deps?: readonly string[];
}

/** Both tools read the same copies, and neither heeds pkgcheck.conf. */
export interface Scans {
  /** False for a package that the copy lacks an ebuild of. */
  isWhole(subject: string): boolean;
  theirs(checks: readonly string[], take: (finding: PeerFinding) => void, ...flags: string[]): Promise<void>;
  ours(codes: readonly string[]): Promise<CheckResult[]>;
}

/** `category/package`, `category` or `eclass/name`. Empty for the repository as a whole. */
export function subjectOfPeer({ category, package: name, eclass }: PeerFinding): string {
  return [category, name].filter(Boolean).join("/") || (eclass ? `eclass/${eclass}` : "");
}

/** The same for a path within the repository. */
export function subjectOfPath(path: string): string {
  const subject = path
    .split("/", 2)
    .join("/")
    .replace(/\/metadata\.xml$|\.eclass$/, "");
  return /^(\.|profiles|metadata|licenses)(\/|$)/.test(subject) ? "" : subject;
}

/** Each `file` is relative to `root`. */
export async function checkIn(root: string, args: readonly string[], master?: string): Promise<CheckResult[]> {
  const { stdout, stderr, status } = await runProduct(
    ["check", "--format", "json", "--fail-on", "never", ...args],
    master,
    { cwd: root },
  );
  if (status !== 0) throw new Error(`ebuildkit check failed: ${stderr}`);
  return jsonLinesOf<CheckResult>(stdout).map((result) => ({
    ...result,
    file: relative(root, join(root, result.file)),
  }));
}

export async function scanWithPkgcheck(
  { root, options, env }: Pick<PkgcoreCopies, "root" | "options" | "env">,
  args: readonly string[],
  take: (finding: PeerFinding) => void,
): Promise<void> {
  const onLine = (line: string) => jsonLinesOf<PeerFinding>(line).forEach(take);
  const scan = ["scan", "--config", "no", "--reporter", "JsonStream", ...args];
  await outputOf(needPeer("pkgcheck"), [...options, ...scan], { cwd: root, env, onLine });
}

/** Of the whole repository, or with `--count` of that many packages. */
export async function prepareScans(session: Session): Promise<Scans> {
  const { master, leaveOut = [], peerFolder = join(session.folder, "peer"), count } = session.options;
  const root = session.need("repository");
  needPeer("pkgcheck");
  const copies = await copyForPkgcore({ root, master, leaveOut }, peerFolder);
  const cut = new Set(copies.leftOut.map((ebuild) => dirname(ebuild)));
  const whole = [...new Set(ebuildsOf(copies.root).map((ebuild) => dirname(ebuild)))].filter((name) => !cut.has(name));
  const targets = count ? session.draw(whole) : [];
  console.log(`  ${count ? targets.length : whole.length} packages; ${cut.size} are left out`);
  return {
    isWhole: (subject) => !cut.has(subject),
    theirs: (checks, take, ...flags) =>
      scanWithPkgcheck(copies, [...flags, `--checks=${checks.join(",")}`, ...targets], take),
    ours: (codes) => checkIn(copies.root, ["--only", codes.join(","), ...targets], copies.master),
  };
}
