import { getOrCompute, memoize } from "../base/lazy";
import { joinPath, parentOf } from "../base/paths";
import type { Candidate } from "../pms/atom-matching";
import type { AtomEntry } from "./catalog";
import { readLines, wordsOf } from "./line-files";
import { activeProfile, readFlagList, type Profile } from "./profile";
import { flagsOfEntry, indexLines, type EntryIndex } from "./profile-entries";
import { concerns, stack, useMentionsIn, type Mention } from "./profile-variables";
import { viewOfProfiles } from "./profile-view";
import type { Repository } from "./repository";
import type { Workspace } from "./workspace";

/** What is left undefined is not judged. */
export interface ProfileCandidate extends Candidate {
  readonly keywords?: readonly string[] | undefined;
}

export interface Mask {
  readonly kind: "package.mask" | "keywords";
  /** The comment above the entry, which may be empty, or such as "~amd64 keyword". */
  readonly reason: string;
  readonly entry: AtomEntry | undefined;
}

export interface FlagState {
  /** "default" when nothing mentions the flag, so that IUSE decides. */
  readonly state: "masked" | "forced" | "enabled" | "disabled" | "default";
  /** The file with the last word on it. */
  readonly path: string | undefined;
  readonly profile: string;
}

/** `repository` holds the ebuild. Its package.mask counts without a profile; keywords are judged only with one. */
export function maskOf(workspace: Workspace, repository: Repository, candidate: ProfileCandidate): Mask | undefined {
  const profile = activeProfile(workspace, repository);
  const folders = [...profileFolders(repository, profile), userFolder(workspace)];
  const standing = (file: string) =>
    folders
      .flatMap((folder) => entriesFor(workspace, repository, joinPath(folder, file), candidate))
      .reduce<AtomEntry[]>(
        (kept, entry) =>
          entry.isRemoval ? kept.filter(({ atom }) => atom.text !== entry.atom.text) : [...kept, entry],
        [],
      );
  const entry = standing("package.mask").at(-1);
  if (entry && standing("package.unmask").length === 0) return { kind: "package.mask", reason: entry.reason, entry };
  const arch = profile?.variables.get("ARCH");
  const { keywords } = candidate;
  if (!profile || !arch || !keywords) return undefined;
  if (isAccepted(keywords, acceptedKeywords(workspace, repository, profile, candidate))) return undefined;
  const nearest = [`~${arch}`, `-${arch}`, arch, "~*", "-*"].find((keyword) => keywords.includes(keyword));
  return { kind: "keywords", reason: nearest ? `${nearest} keyword` : `no keyword for ${arch}`, entry: undefined };
}

/** With a candidate, the `package.use*` files count too. Undefined on a machine that has no profile. */
export function flagStateOf(
  workspace: Workspace,
  repository: Repository,
  flag: string,
  candidate?: ProfileCandidate,
): FlagState | undefined {
  const profile = activeProfile(workspace, repository);
  return profile && flagStatesIn(workspace, repository, profile, candidate)(flag);
}

/** As `flagStateOf`, for any profile and many flags. */
export function flagStatesIn(
  workspace: Workspace,
  repository: Repository,
  profile: Profile,
  candidate?: ProfileCandidate,
): (flag: string) => FlagState {
  const forPackage = (folder: string, file: string): Mention[] =>
    candidate ? entriesFor(workspace, repository, joinPath(folder, file), candidate).flatMap(flagsOfEntry) : [];
  const isStable = candidate !== undefined && isUsedAsStable(workspace, repository, profile, candidate);
  const fixing = (kind: "mask" | "force") => {
    const files = [`use.${kind}`, ...(isStable ? [`use.stable.${kind}`] : [])];
    return lastMentions(
      profileFolders(repository, profile).flatMap((folder) => [
        ...files.flatMap((file) => flagListAt(workspace, repository, joinPath(folder, file))),
        ...files.flatMap((file) => forPackage(folder, `package.${file}`)),
      ]),
    );
  };
  const fixed = [
    ["masked", fixing("mask")],
    ["forced", fixing("force")],
  ] as const;
  const { layers, variables } = profile;
  const chosen = lastMentions([
    ...repositoryFolders(repository).flatMap((folder) => forPackage(folder, "package.use")),
    ...layers.defaults.flatMap((layer) => {
      const folder = parentOf(layer.path);
      return [
        ...useMentionsIn(layer, variables, false),
        ...(isStable ? flagListAt(workspace, repository, joinPath(folder, "use.stable")) : []),
        ...forPackage(folder, "package.use"),
        ...(isStable ? forPackage(folder, "package.use.stable") : []),
      ];
    }),
    ...useMentionsIn(layers.conf, variables, true),
    ...forPackage(userFolder(workspace), "package.use"),
  ]);
  return (flag) => {
    for (const [state, lastOf] of fixed) {
      const mention = lastOf(flag);
      if (mention && !mention.word.startsWith("-")) return { state, path: mention.path, profile: profile.name };
    }
    const mention = chosen(flag);
    const state = !mention ? "default" : mention.word.startsWith("-") ? "disabled" : "enabled";
    return { state, path: mention?.path, profile: profile.name };
  };
}

/** Finds the last word on a flag, without reading the whole list for each. */
function lastMentions(mentions: readonly Mention[]): (flag: string) => Mention | undefined {
  const byName = new Map(mentions.map(({ word }, index) => [word.replace(/^[-+]/, ""), index]));
  const wildcards = mentions.flatMap(({ word }, index) => (word.endsWith("*") ? [{ word, index }] : []));
  return (flag) =>
    mentions[Math.max(byName.get(flag) ?? -1, wildcards.findLast(({ word }) => concerns(word, flag))?.index ?? -1)];
}

function repositoryFolders(repository: Repository): string[] {
  return repository.lineage.map(({ root }) => joinPath(root, "profiles")).reverse();
}

function profileFolders(repository: Repository, profile: Profile | undefined): string[] {
  return [...repositoryFolders(repository), ...(profile?.stack.map(({ directory }) => directory) ?? [])];
}

function userFolder({ systemRoot }: Workspace): string {
  return joinPath(systemRoot, "etc/portage");
}

const atomFiles = memoize<Repository, Map<string, EntryIndex<AtomEntry>>>(() => new Map());
const flagFiles = memoize<Repository, Map<string, Mention[]>>(() => new Map());

function entriesFor(workspace: Workspace, repository: Repository, path: string, candidate: Candidate): AtomEntry[] {
  const entries = getOrCompute(atomFiles(repository), path, () =>
    indexLines(readLines(viewOfProfiles(workspace, repository), path)),
  );
  return entries({ repository: repository.name, ...candidate });
}

function flagListAt(workspace: Workspace, repository: Repository, path: string): Mention[] {
  return getOrCompute(flagFiles(repository), path, () => readFlagList(viewOfProfiles(workspace, repository), path));
}

function acceptedKeywords(workspace: Workspace, repository: Repository, profile: Profile, candidate: Candidate) {
  const global = wordsOf(profile.variables.get("ACCEPT_KEYWORDS"));
  const testing = global.filter((keyword) => /^\w/.test(keyword)).map((keyword) => `~${keyword}`);
  const paths = [
    ...profile.stack.map(({ directory }) => joinPath(directory, "package.accept_keywords")),
    ...["package.keywords", "package.accept_keywords"].map((file) => joinPath(userFolder(workspace), file)),
  ];
  const added = paths
    .flatMap((path) => entriesFor(workspace, repository, path, candidate))
    .flatMap(({ values }) => (values.length > 0 ? values : testing));
  return stack([...global, ...added].map((word) => ({ word })));
}

function isAccepted(keywords: readonly string[], accepted: ReadonlySet<string>): boolean {
  const acceptsTesting = [...accepted].some((keyword) => keyword.startsWith("~"));
  return (
    accepted.has("**") ||
    keywords.some((keyword) => {
      if (keyword.startsWith("-")) return false;
      if (keyword === "*" || (keyword === "~*" && acceptsTesting)) return true;
      return accepted.has(keyword) || accepted.has(keyword.startsWith("~") ? "~*" : "*");
    })
  );
}

/** The `stable` files apply only where the ebuild is visible because it is stable. */
function isUsedAsStable(workspace: Workspace, repository: Repository, profile: Profile, candidate: ProfileCandidate) {
  const { keywords = [] } = candidate;
  const accepted = acceptedKeywords(workspace, repository, profile, candidate);
  return (
    isAccepted(keywords, accepted) &&
    !isAccepted(
      keywords.map((word) => word.replace(/^(?![-~])/, "~")),
      accepted,
    )
  );
}
