import { appendFileSync, readFileSync, writeFileSync } from "node:fs";
import { dirname, join } from "node:path";
import { CORE_RULES } from "../../server/src/checks/registry";
import { wordsOf } from "../../server/src/repository/line-files";
import { cpvOfPath, ebuildsOf, openWorkspace } from "../peers/checkouts";
import { shuffled } from "../peers/draw";
import { copyRepository } from "../peers/pkgcore";
import { prepareScans, subjectOfPath, subjectOfPeer } from "./pkgcheck";
import { needPeer } from "./programs";
import { createSession, type Session } from "./session";

const CHECKS = ["VisibilityCheck", "RequiredUseCheck", "RequiredUseUnsatisfiableCheck"];
const SHARE_OF_DAMAGED_EBUILDS = 0.3;
const DAMAGED_FLAGS = 120;

/** The stable and the development profiles count as one, since ebuildkit reports a fault under the graver only. */
const kindOf = (code: string) => code.replace(/In(Stable|Dev)$/, "");

export async function compareSolvability(session: Session): Promise<void> {
  const scans = await prepareScans(session);
  const arches = openWorkspace(session.options.master).repositoryOf(session.need("repository"))?.arches();
  const rules = CORE_RULES.filter(
    ({ code, checks }) => !code.endsWith("InExp") && checks?.some((each) => CHECKS.includes(each)),
  );
  const codes = rules.map(({ code }) => code);
  const emptyRows = () => ({
    Dependencies: new Set<string>(),
    REQUIRED_USE: new Set<string>(),
    "Other findings": new Set<string>(),
  });
  const [ours, theirs] = [emptyRows(), emptyRows()];

  function add(
    rows: typeof ours,
    code: string,
    subject: string,
    cpv: string,
    keywords: string[],
    atoms: readonly string[],
  ): void {
    if (!codes.includes(code) || !scans.isWhole(subject)) return;
    const versions = keywords.map((keyword) => `${cpv} ${keyword}`);
    if (kindOf(code) === "NonsolvableDeps") {
      for (const atom of atoms) for (const each of versions) rows.Dependencies.add(`${each} ${atom.split("[")[0]}`);
    } else if (code.startsWith("RequiredUse")) {
      for (const each of versions) rows.REQUIRED_USE.add(`${kindOf(code)} ${each}`);
    } else rows["Other findings"].add(`${code} ${subject}`);
  }

  // Only in verbose mode does pkgcheck name every keyword.
  await scans.theirs(
    CHECKS,
    (finding) => {
      const subject = subjectOfPeer(finding);
      add(
        theirs,
        finding.__class__,
        subject,
        `${subject}-${finding.version}`,
        [finding.keyword ?? ""],
        finding.deps ?? [],
      );
    },
    "--verbose",
  );
  for (const { code, file, message } of await scans.ours(codes)) {
    const [prose = ""] = message.replace(/`[^`]*`/g, "").split(/This breaks| \(/);
    const keywords = (prose.match(/~?[\w-]+/g) ?? []).filter((word) => arches?.has(word.replace("~", "")));
    add(ours, code, subjectOfPath(file), cpvOfPath(file), keywords, message.split("`").slice(1, 2));
  }
  for (const title of Object.keys(ours) as (keyof typeof ours)[])
    session.reportFindings(title, ours[title], theirs[title]);
}

/** In a sound repository few dependencies fail for their keywords or flags, so a copy is given such faults. */
export async function compareDamagedSolvability(session: Session): Promise<void> {
  needPeer("pkgcheck");
  const root = join(session.folder, "damaged");
  copyRepository(session.need("repository"), root);
  const flags: string[] = [];
  for (const ebuild of ebuildsOf(root)) {
    const text = readFileSync(join(root, ebuild), "utf8");
    const written = wordsOf(/^IUSE="([^"$]*)"/m.exec(text)?.[1]);
    flags.push(...written.map((flag) => `${dirname(ebuild)} ${flag.replace(/^[+-]/, "")}\n`));
    if (session.chance(ebuild) >= SHARE_OF_DAMAGED_EBUILDS) continue;
    const fewer = (keywords: string) => wordsOf(keywords).filter((word) => session.chance(`${ebuild} ${word}`) < 0.7);
    writeFileSync(
      join(root, ebuild),
      text.replace(/(?<=^\s*KEYWORDS=")[^"$]*(?=")/gm, (all) => fewer(all).join(" ")),
    );
  }
  const listed = openWorkspace(session.options.master).repositoryOf(root)?.own.profiles() ?? [];
  const folder = join(root, listed.length > 0 ? "profiles/base" : "profiles");
  for (const [index, entry] of shuffled([...new Set(flags)], session.options.seed, String)
    .slice(0, DAMAGED_FLAGS)
    .entries())
    appendFileSync(join(folder, index % 2 ? "package.use.force" : "package.use.mask"), `\n${entry}`);
  const peerFolder = join(session.folder, "peer");
  await compareSolvability(createSession({ ...session.options, repository: root, peerFolder }, session.folder));
}
