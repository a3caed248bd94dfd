import type { BumpOptions } from "../maintenance/bumped-ebuild";
import type { FoundPackages } from "../query/find-package";
import type { MadeTarball } from "../maintenance/go/dependency-tarball";
import type { KeywordChoices } from "../maintenance/keywords/plan";
import type { MaskOptions } from "../maintenance/removal/mask-package";
import type { Kit } from "../maintenance/kits";
import type { NewEclass } from "../maintenance/new-eclass";
import type { NewOverlay } from "../maintenance/new-overlay";
import type { NewPackage } from "../maintenance/new-package";
import type { ReverseDependencies } from "../query/reverse-dependencies";
import type { Plan } from "../changes/plan";
import type { NewerVersion } from "../maintenance/releases";
import { request, type At, type Near } from "./declare";

export type { BuildSystemName } from "../maintenance/build-systems";
export type { BumpOptions, FoundPackages, KeywordChoices, Kit, MaskOptions };
export type { QueryMatch } from "../query/query-matches";

export interface Overlay {
  readonly name: string;
  readonly root: string;
  readonly uri: string;
  readonly hasAutogens: boolean;
  /** The kit-fixups checkout that it is, or is a kit of. */
  readonly kitFixups?: string | undefined;
  /** Its own first, then those that its masters declare. */
  readonly categories: readonly string[];
}

export interface BumpChoices {
  /** The ebuild that the bump starts from. */
  readonly uri: string;
  readonly cpv: string;
  readonly version: string;
  readonly nextRevision: string;
  /** A bump would turn some of its keywords into testing ones. */
  readonly hasStableKeywords: boolean;
}

export interface ShownProfile {
  /** Undefined when none was asked for and there is no active one. */
  readonly profile?: { readonly name: string; readonly text: string } | undefined;
  readonly choices: readonly { readonly name: string; readonly status: string }[];
}

export type KitsParams = At & { readonly package?: string | undefined };
export type NewOverlayParams = At & Omit<NewOverlay, "directory">;
export type NewPackageParams = At & Omit<NewPackage, "overlay">;
export type NewEclassParams = At & Omit<NewEclass, "overlay">;
export type GoDependenciesParams = At & { readonly force?: boolean | undefined };
export type BumpParams = At & BumpOptions & { readonly version: string };
/** Without a version, a package goes to its newest release. */
export type BumpManyParams = BumpOptions & {
  readonly bumps: readonly (At & { readonly version?: string | undefined })[];
};

/** The repository around `uri`, else those of the workspace folders, else the system's overlays. */
export const OVERLAYS = request<Near, Overlay[]>("overlays");
/** `package` is `category/name`. Empty outside a kit-fixups checkout. */
export const KITS = request<KitsParams, Kit[]>("kits");
export const NEW_OVERLAY = request<NewOverlayParams, Plan>("newOverlay");
export const NEW_PACKAGE = request<NewPackageParams, Plan>("newPackage");
export const NEW_ECLASS = request<NewEclassParams, Plan>("newEclass");
export const BUMP_CHOICES = request<At, BumpChoices>("bumpChoices");
/** For an ebuild. Asks its upstream, and is empty if none recognises the package. */
export const NEWER_VERSIONS = request<At, NewerVersion[]>("newerVersions");
/** A Manifest that cannot be made is a warning of the plan. */
export const BUMP_VERSION = request<BumpParams, Plan>("bumpVersion");
/** A package that cannot be bumped is a warning of the plan, unless none can be. */
export const BUMP_VERSIONS = request<BumpManyParams, Plan>("bumpVersions");
export const KEYWORD_CHOICES = request<At, KeywordChoices>("keywordChoices");
/** Each of `keywords` is `arch`, `~arch`, `-arch`, or `^arch` to drop it. */
export const CHANGE_KEYWORDS = request<At & { readonly keywords: readonly string[] }, Plan>("changeKeywords");
/** `to` is `category/name`. */
export const MOVE_PACKAGE = request<At & { readonly to: string }, Plan>("movePackage");
/** An ebuild stands for its version, and a folder for the whole package. */
export const MASK_PACKAGE = request<At & MaskOptions, Plan>("maskPackage");
export const DROP_VERSION = request<At, Plan>("dropVersion");
export const UPDATE_MANIFEST = request<At, Plan>("updateManifest");
/** Runs `go`, and writes the tarball of an ebuild in the folder of distfiles. Needs trust. */
export const GO_DEPENDENCIES = request<GoDependenciesParams, MadeTarball>("goDependencies");
/** With `makesTarball`, the tarball is written among the distfiles before the plan is answered. */
export const UPDATE_CRATES = request<At & { readonly makesTarball?: boolean }, Plan>("updateCrates");
export const FIND_PACKAGE = request<Near & { readonly text: string }, FoundPackages>("findPackage");
export const REVERSE_DEPENDENCIES = request<Near & { readonly atom: string }, ReverseDependencies>(
  "reverseDependencies",
);
export const SHOW_PROFILE = request<Near & { readonly name?: string | undefined }, ShownProfile>("profile");
