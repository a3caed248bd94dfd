import { existsSync, mkdirSync, readFileSync, rmSync } from "node:fs";
import { join } from "node:path";
import { applyToTree, patchOptionsOf } from "../../server/src/maintenance/carry/patches/apply";
import { readPatch } from "../../server/src/maintenance/carry/patches/read-patch";
import { git, linesOf } from "../bumps/history";
import { clonesIn, namesBelow, writeFiles } from "../peers/checkouts";
import { needPeer, run } from "./programs";
import { judge, type Session, type Verdict } from "./session";

/** The newest tags and some older ones, so that a patch also meets sources that it was not made for. */
const TAG_AGES = [0, 1, 4, 12];
const EAPPLY_OPTIONS = ["-p1", "-f", "-g0", "--no-backup-if-mismatch"];

/** The patches of the packages whose GitHub project is among the clones, forward and reversed. */
export async function comparePatches(session: Session): Promise<void> {
  const [root, clones, program] = [session.need("repository"), clonesIn(session.need("clones")), needPeer("patch")];
  const patches = namesBelow(root, /^[^/]+\/[^/]+\/files\/.*\.(patch|diff)$/).flatMap((name) => {
    const metadata = join(root, ...name.split("/", 2), "metadata.xml");
    const project = existsSync(metadata)
      ? /type="github">([^<]*)/.exec(readFileSync(metadata, "utf8"))?.[1]
      : undefined;
    const clone = clones.get(project?.toLowerCase() ?? "");
    return clone ? { name, clone } : [];
  });
  const cwd = join(session.folder, "sources");
  const verdicts: Verdict[] = [];
  let appliedCount = 0;
  for (const { name, clone } of session.draw(patches, ({ name }) => name)) {
    const input = readFileSync(join(root, name));
    const tags = linesOf(git(clone, "tag", "--sort=-creatordate"));
    for (const tag of TAG_AGES.flatMap((age) => tags[age] ?? [])) {
      const sources = filesNamedIn(input.toString(), clone, tag);
      for (const flags of [[], ["-R"]]) {
        const trial = [name, "on", tag, ...flags].join(" ");
        rmSync(cwd, { recursive: true, force: true });
        mkdirSync(cwd);
        writeFiles(cwd, Object.fromEntries(sources));
        const isApplied = (await run(program, [...EAPPLY_OPTIONS, ...flags], { cwd, input })).status === 0;
        appliedCount += Number(isApplied);
        verdicts.push(verdictOn(trial, input, flags, sources, isApplied ? cwd : undefined));
      }
    }
  }
  session.report(`The outcome and the bytes are GNU patch's, which applied ${appliedCount}`, verdicts);
}

/** Found without the product's reader of patches, which is under test. */
function filesNamedIn(patch: string, clone: string, tag: string): Map<string, Buffer> {
  const words = (patch.match(/^(?:---|\+\+\+|diff|rename|copy) .*/gm) ?? []).flatMap((line) => line.split(/[\s"]+/));
  const names = new Set(words.flatMap((word) => [word, word.replace(/^[^/]*\/+/, "")]));
  const rows = linesOf(git(clone, "ls-tree", "-r", `refs/tags/${tag}`)).map(
    (line) => /^100\d+ blob (\w+)\t(.*)/.exec(line) ?? [],
  );
  return new Map(
    rows.flatMap(([, blob = "", path = ""]) =>
      blob && names.has(path) ? [[path, git(clone, "cat-file", "blob", blob)] as const] : [],
    ),
  );
}

/** `patched` is the folder that GNU patch changed, if it succeeded. */
function verdictOn(
  name: string,
  patch: Buffer,
  flags: string[],
  sources: ReadonlyMap<string, Buffer>,
  patched: string | undefined,
): Verdict {
  const [files, options] = [readPatch(patch), patchOptionsOf(flags, "")];
  if (!files || !options) return { kind: "unknown", name, detail: "it is not a unified diff" };
  const read = (path: string) => sources.get(path)?.toString("latin1");
  const result = applyToTree({ has: (path) => sources.has(path), read }, files, options);
  if (result.kind !== "applied" || !patched)
    return judge(name, result.kind === "applied" ? "applies" : "fails", patched ? "applies" : "fails");
  const paths = [...new Set([...sources.keys(), ...result.files.keys()])];
  const ours = paths.map((path) => (result.files.has(path) ? result.files.get(path) : read(path)));
  const theirs = paths.map((path) =>
    existsSync(join(patched, path)) ? readFileSync(join(patched, path), "latin1") : undefined,
  );
  return judge(name, JSON.stringify(ours), JSON.stringify(theirs));
}
