import type { Job, Plan } from "../changes/plan";
import type { Version } from "../pms/version";
import type { Workspace } from "../repository/workspace";
import type { ProjectChoices, VersionChoice } from "./drafting/choices";
import type { GeneratorForm } from "./drafting/form";
import type { DraftRequest, SyncRequest } from "./drafting/request";

/** A source of releases. */
export interface Upstream {
  /** Such as "PyPI". */
  readonly title: string;
  /** Such as "pypi". A source is written `key:name`, in .ebuildkit.jsonc and in JSON. */
  readonly key: string;
  /** Ends the sentence "It knows a package that ...". */
  readonly recognisedBy: string;
  /** The project that an ebuild packages, if it is from here, or else the one that the user has `named`. Asks no server. */
  recognise(workspace: Workspace, ebuildPath: string, job: Job, named?: string): UpstreamProject | undefined;
  readonly generator?: Generator;
}

/** What cannot be found out is a `UserError`. */
export interface UpstreamProject {
  readonly name: string;
  /** SRC_URI fetches each release from here. Otherwise the package only mentions the project. */
  readonly isInSrcUri: boolean;
  /** Its releases are already compared with the ebuild's own, and say so where they may not follow it. */
  readonly placesReleases?: boolean;
  /** Other copies of the project, to ask if this one fails. */
  readonly fallbacks?: readonly UpstreamProject[];
  /** Those that can be packaged: none that is withdrawn, or whose version no ebuild can have. */
  releases(query?: ReleaseQuery): Promise<readonly UpstreamRelease[]>;
  /** What the index lists, in upstream's own notation, for a release whose sources compute their requirements. */
  needsOf?(pv: string): Promise<readonly string[] | undefined>;
  /** The source archive that the index has of a release. */
  archiveOf?(pv: string): Promise<PublishedArchive | undefined>;
  /** Sentences that a maintainer should read, such as that the project is archived. */
  notices?(): Promise<readonly string[]>;
}

/** Spares an upstream the work on releases that nobody wants. It may answer with more than this. */
export interface ReleaseQuery {
  accepts(version: Version): boolean;
  /** The newest this many final releases are enough. */
  readonly limit: number;
}

export interface UpstreamRelease {
  readonly version: Version;
  readonly upstreamVersion: string;
  readonly isPreRelease: boolean;
  /** What its git tag points to. */
  readonly commit?: string | undefined;
  /** A sentence on why it may not be a release of this package, or not have this version. */
  readonly doubt?: string | undefined;
}

export interface PublishedArchive {
  readonly name: string;
  /** Without credentials. */
  readonly url: string;
  /** Whether a URL of SRC_URI leads to this file. */
  isAt(url: string): boolean;
  /** From the index that the user chose, which may be a mirror. */
  download(): Promise<Uint8Array>;
}

/** Writes new packages. `drafting/` has the parts that generators share. */
export interface Generator<Request extends DraftRequest = DraftRequest> {
  /** It is in `FORMS` too. */
  readonly form: GeneratorForm;
  /** Newest first. */
  versions(workspace: Workspace, request: Request, job: Job): Promise<VersionChoice[]>;
  choices(workspace: Workspace, request: Request, job: Job): Promise<ProjectChoices>;
  draft(workspace: Workspace, request: Request, job: Job, addRule: AddAutogenRule): Promise<DraftPlan>;
  /** Ebuilds for the current releases of the projects that .ebuildkit.jsonc lists. Undefined when none is listed. */
  draftTracked(workspace: Workspace, request: SyncRequest, job: Job): Promise<DraftPlan | undefined>;
  /** The project of a package that `draftTracked` would write, on the index that `request` names. */
  trackedProject(workspace: Workspace, request: SyncRequest, ebuildPath: string, job: Job): UpstreamProject;
}

export interface DraftPlan extends Plan {
  /** What of the user's the plan would replace. It may be applied only with consent. */
  readonly conflicts: readonly string[];
  /** The projects of a sync that were left out, and why. */
  readonly failures: readonly string[];
}

/** A rule of autogen.yaml, which an upstream may draft in place of an ebuild. */
export interface AutogenRuleDraft {
  readonly category: string;
  readonly name: string;
  readonly key: string;
  /** The YAML of the whole rule. */
  readonly text: string;
  /** Whether an entry of this name is the same package. */
  isSamePackage(name: string): boolean;
}

/** Returns the autogen.yaml that takes the rule, with its new text. `read` gives a file as it is planned so far. */
export type AddAutogenRule = (
  root: string,
  rule: AutogenRuleDraft,
  read: (path: string) => string | undefined,
) => { readonly path: string; readonly text: string };
