import { joinPath, parentOf } from "../../base/paths";
import { encodeText } from "../../base/source-file";
import { parseJson } from "../../base/text";
import { cacheKey, saveInCache } from "../../host/cache-files";
import { cacheOfAnswers } from "../../host/download-cache";
import { parseVersion } from "../../pms/version";
import { CONFIG_FILE_NAME } from "../../repository/config";
import type { Repository } from "../../repository/repository";
import { recordOf } from "../../repository/settings";
import type { Workspace } from "../../repository/workspace";
import type { UpstreamRelease } from "../../upstream/upstream";

const FRESH_MS = 60 * 60 * 1000;

/** What upstream had, when it was last asked about a package. */
export interface SavedAnswer {
  readonly askedAt: number;
  /** Changes with the package and the settings. Empty for an answer that lacks a part, and so is never fresh. */
  readonly question: string;
  readonly releases: readonly (UpstreamRelease & { readonly source: string })[];
}

/** A package's folder, and the source to which the user has redirected it. */
export interface Subject {
  readonly directory: string;
  readonly source: string | undefined;
}

export function questionOf(workspace: Workspace, repository: Repository, ebuildPaths: readonly string[]): string {
  const paths = [
    ...ebuildPaths,
    joinPath(parentOf(ebuildPaths[0] ?? ""), "metadata.xml"),
    joinPath(repository.root, CONFIG_FILE_NAME),
  ];
  const { pypi, forcedIndexUrl } = workspace.settings;
  return cacheKey([pypi, forcedIndexUrl, paths.map((path) => [path, workspace.readSource(path)?.text])]);
}

export function isFresh({ host }: Workspace, saved: SavedAnswer, question: string): boolean {
  const age = host.now().getTime() - saved.askedAt;
  return saved.question === question && age >= 0 && age < FRESH_MS;
}

export function saveAnswer(workspace: Workspace, subject: Subject, answer: SavedAnswer): void {
  const releases = answer.releases.map((release) => ({ ...release, version: release.version.text }));
  saveInCache(workspace.host, pathOf(workspace, subject), encodeText(JSON.stringify({ ...answer, releases })));
}

/** Undefined too for a file that is damaged. */
export function savedAnswer(workspace: Workspace, subject: Subject): SavedAnswer | undefined {
  const { askedAt, question, releases } = recordOf(parseJson(workspace.host.files.read(pathOf(workspace, subject))));
  if (typeof askedAt !== "number" || typeof question !== "string" || !Array.isArray(releases)) return undefined;
  return {
    askedAt,
    question,
    releases: releases.map(recordOf).flatMap(({ version: text, upstreamVersion, isPreRelease, doubt, source }) => {
      const version = parseVersion(String(text));
      if (!version) return [];
      return {
        version,
        upstreamVersion: String(upstreamVersion),
        isPreRelease: isPreRelease === true,
        doubt: typeof doubt === "string" ? doubt : undefined,
        source: String(source),
      };
    }),
  };
}

function pathOf({ host }: Workspace, { directory, source }: Subject): string {
  return joinPath(cacheOfAnswers(host), "outdated", cacheKey(directory, source));
}
