import { getOrCompute, memoize } from "../base/lazy";
import { joinPath, parentOf } from "../base/paths";
import type { Candidate } from "../pms/atom-matching";
import type { AtomEntry } from "./catalog";
import { readLines, wordsOf } from "./line-files";
import { stackMentions } from "./mention-stack";
import { activeProfile, readFlagList, type Profile } from "./profile";
import { flagsOfEntry, indexLines, type EntryIndex } from "./profile-entries";
import { stack, useMentionsIn, type Mention } from "./profile-variables";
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
  const isStable = candidate !== undefined && isUsedAsStable(workspace, repository, profile, candidate);
  const stacks = getOrCompute(
    getOrCompute(flagStacks(repository), profile, () => new Map<boolean, ReturnType<typeof flagStacksOf>>()),
    isStable,
    () => flagStacksOf(workspace, repository, profile, isStable),
  );
  const forPackage = (path: string): Mention[] =>
    candidate ? entriesFor(workspace, repository, path, candidate).flatMap(flagsOfEntry) : [];
  const [masked, forced, chosen] = [stacks.masked(forPackage), stacks.forced(forPackage), stacks.chosen(forPackage)];
  const isOn = (mention: Mention | undefined): mention is Mention => mention?.word.startsWith("-") === false;
  return (flag) => {
    const [mask, force] = [masked(flag), forced(flag)];
    if (isOn(mask)) return { state: "masked", path: mask.path, profile: profile.name };
    if (isOn(force)) return { state: "forced", path: force.path, profile: profile.name };
    const mention = chosen(flag);
    const state = !mention ? "default" : mention.word.startsWith("-") ? "disabled" : "enabled";
    return { state, path: mention?.path, profile: profile.name };
  };
}

const flagStacks = memoize<Repository, Map<Profile, Map<boolean, ReturnType<typeof flagStacksOf>>>>(() => new Map());

function flagStacksOf(workspace: Workspace, repository: Repository, profile: Profile, isStable: boolean) {
  const listAt = (folder: string, file: string) =>
    readFlagList(viewOfProfiles(workspace, repository), joinPath(folder, file));
  const fixing = (kind: "mask" | "force") => {
    const files = [`use.${kind}`, ...(isStable ? [`use.stable.${kind}`] : [])];
    return stackMentions(
      profileFolders(repository, profile).flatMap((folder) => [
        ...files.flatMap((file) => listAt(folder, file)),
        ...files.map((file) => joinPath(folder, `package.${file}`)),
      ]),
    );
  };
  const { layers, variables } = profile;
  const chosen = stackMentions([
    ...repositoryFolders(repository).map((folder) => joinPath(folder, "package.use")),
    ...layers.defaults.flatMap((layer) => {
      const folder = parentOf(layer.path);
      return [
        ...useMentionsIn(layer, variables, false),
        ...(isStable ? listAt(folder, "use.stable") : []),
        joinPath(folder, "package.use"),
        ...(isStable ? [joinPath(folder, "package.use.stable")] : []),
      ];
    }),
    ...useMentionsIn(layers.conf, variables, true),
    joinPath(userFolder(workspace), "package.use"),
  ]);
  return { masked: fixing("mask"), forced: fixing("force"), chosen };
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

function entriesFor(workspace: Workspace, repository: Repository, path: string, candidate: Candidate): AtomEntry[] {
  const entries = getOrCompute(atomFiles(repository), path, () =>
    indexLines(readLines(viewOfProfiles(workspace, repository), path)),
  );
  return entries({ repository: repository.name, ...candidate });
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
