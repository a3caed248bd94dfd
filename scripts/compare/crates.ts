import { existsSync, mkdirSync, readdirSync, readFileSync, symlinkSync } from "node:fs";
import { dirname, join } from "node:path";
import { wordsOf } from "../../server/src/repository/line-files";
import { namesBelow } from "../peers/checkouts";
import { generateEbuild } from "./generated";
import { complaintOf, needPeer, run, withoutWget, withServer } from "./programs";
import { judge, type Session, type Verdict } from "./session";

/** Both write an ebuild for each source tree. Every crate must be in `--distdir`, as neither is let fetch one. */
export async function compareCrates(session: Session): Promise<void> {
  const [sources, crates, program] = [session.need("sources"), session.need("distdir"), needPeer("pycargoebuild")];
  const usualMapping = join(session.need("master"), "metadata/license-mapping.conf");
  const mapping =
    session.options.licenseMapping ?? (existsSync(usualMapping) ? usualMapping : session.need("licenseMapping"));
  const { folder } = session;
  const [distdir, tools, written] = [join(folder, "distfiles"), join(folder, "tools"), join(folder, "peer.ebuild")];
  mkdirSync(distdir);
  for (const name of readdirSync(crates)) symlinkSync(join(crates, name), join(distdir, name));
  const env = withoutWget(tools);
  const projects = readdirSync(sources).filter((name) => existsSync(join(sources, name, "Cargo.lock")));
  const [lists, licenses]: [Verdict[], Verdict[]] = [[], []];

  async function compare(name: string, standIn: string): Promise<void> {
    const tree = join(sources, name);
    const args = [
      "--no-config",
      "--no-manifest",
      "--force",
      "--fetcher=wget",
      "-d",
      distdir,
      "-l",
      mapping,
      "-o",
      written,
    ];
    const outcome = await run(program, [...args, firstPackageIn(tree)], { env });
    if (outcome.status !== 0)
      return void lists.push({ kind: "left out", name, detail: `pycargoebuild failed: ${complaintOf(outcome)}` });
    const theirs = readFileSync(written, "utf8");
    const { text: ours, complaint } = await generateEbuild(session, ["cargo", tree, "--stand-in", standIn], {
      DISTDIR: distdir,
    });
    if (ours === undefined) return void lists.push({ kind: "different", name, detail: complaint });
    lists.push(judge(name, cratesIn(ours), cratesIn(theirs)));
    const [own, other] = [licensesIn(ours), licensesIn(theirs)];
    licenses.push(areEquivalent(own, other) ? { kind: "same", name } : judge(name, own.join(" "), other.join(" ")));
  }

  await withServer(
    (_request, response) => response.writeHead(404).end(),
    async (url) => {
      for (const name of session.draw(projects)) await compare(name, url);
    },
  );
  session.report("CRATES and GIT_CRATES are pycargoebuild's", lists);
  session.report("The crates' licences are equivalent", licenses);
}

/** pycargoebuild refuses the root of a workspace that is no package. Any member has the same Cargo.lock. */
function firstPackageIn(tree: string): string {
  const manifests = namesBelow(tree, /(^|\/)Cargo\.toml$/).sort((left, right) => left.length - right.length);
  const manifest = manifests.find((name) => /^\[package\]/m.test(readFileSync(join(tree, name), "utf8")));
  return join(tree, dirname(manifest ?? ""));
}

function cratesIn(ebuild: string): string {
  const fromGit = [...ebuild.matchAll(/^\s*\[([\w-]+)\]=['"](.*)['"]$/gm)].map(
    ([, name, source]) => `${name}=${source}`,
  );
  return [...wordsOf(/^CRATES="([^"]*)"/m.exec(ebuild)?.[1]), ...fromGit].sort().join(" ");
}

function licensesIn(ebuild: string): readonly string[] {
  return wordsOf(/^# Dependent crate licenses\nLICENSE\+="([^"]*)"/m.exec(ebuild)?.[1]);
}

/** By truth table. A licence that both demand outright is left out of it, which keeps the table small. */
function areEquivalent(left: readonly string[], right: readonly string[]): boolean {
  const names = [...new Set([...left, ...right])].filter((word) => !["||", "(", ")"].includes(word));
  const free = names.filter((name) => [left, right].some((words) => isMet(words, (other) => other !== name)));
  for (let row = 0; row < 2 ** free.length; row++) {
    const isAccepted = (name: string) => !free.includes(name) || ((row >> free.indexOf(name)) & 1) === 1;
    if (isMet(left, isAccepted) !== isMet(right, isAccepted)) return false;
  }
  return true;
}

function isMet(words: readonly string[], isAccepted: (name: string) => boolean): boolean {
  let next = 0;
  function group(): boolean[] {
    const values: boolean[] = [];
    for (let word = words[next++]; word !== undefined && word !== ")"; word = words[next++]) {
      if (word === "||") next++;
      values.push(word === "||" ? group().includes(true) : word === "(" ? !group().includes(false) : isAccepted(word));
    }
    return values;
  }
  return !group().includes(false);
}
