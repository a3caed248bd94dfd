import { LRUCache } from "lru-cache";
import { memoize } from "../base/lazy";
import { parentOf } from "../base/paths";
import { sourceFromText, type SourceFile } from "../base/source-file";
import { detectEapi, EAPIS, findEapi, LATEST_EAPI, type Eapi } from "../pms/eapi";
import { identityFromPath } from "../pms/identity";
import { createEclass, ECLASS_EXTENSION, type Eclass } from "../repository/eclass";
import type { Workspace } from "../repository/workspace";
import { parseSyntax } from "../shell/syntax";
import { evaluationOf } from "./evaluation";
import type { Analysis, Evaluation } from "./model";
import { sourceGlobalScope } from "./source-global-scope";

/** Enough for every version of a package and the open files. Each holds a syntax tree and a whole shell. */
const MAX_CACHED_ANALYSES = 64;

const cacheOf = memoize((workspace: Workspace) => {
  const cache = new LRUCache<string, { analysis: Analysis; generation: number }>({ max: MAX_CACHED_ANALYSES });
  let openCount = workspace.openDocuments().length;
  // With the last open file of a package go the analyses of all its versions.
  workspace.onChange(() => {
    const open = workspace.openDocuments();
    const folders = open.length < openCount && new Set(open.map(({ path }) => parentOf(path)));
    openCount = open.length;
    if (folders) for (const key of [...cache.keys()]) if (!folders.has(parentOf(key))) cache.delete(key);
  });
  return cache;
});

/** A path that ends in `.eclass` is an eclass, and any other an ebuild. The file need not exist. */
export function analyse(workspace: Workspace, source: SourceFile): Analysis {
  // A variant of a file, such as one with a word completed, must not push out the real one.
  const open = workspace.openDocument(source.path);
  const key = open && open !== source ? `${source.path}\0variant` : source.path;
  const cache = cacheOf(workspace);
  const cached = cache.get(key);
  if (cached?.analysis.source === source && cached.generation === workspace.generation) return cached.analysis;
  const analysis = createAnalysis(workspace, source);
  cache.set(key, { analysis, generation: workspace.generation });
  return analysis;
}

/** Undefined when the file cannot be read. */
export function analyseFile(workspace: Workspace, path: string): Analysis | undefined {
  const source = workspace.readSource(path);
  return source && analyse(workspace, source);
}

/** Outside the cache, for work that visits each file once. */
export function createAnalysis(workspace: Workspace, source: SourceFile): Analysis {
  return new FileAnalysis(workspace, source);
}

// A class for the same reason as `LazySyntax`.
class FileAnalysis implements Analysis {
  readonly kind: Analysis["kind"];
  readonly syntax: Analysis["syntax"];
  readonly ownEclass: Analysis["ownEclass"];
  readonly repository: Analysis["repository"];
  readonly identity: Analysis["identity"];
  readonly eapi: Analysis["eapi"];
  private evaluated: Evaluation | undefined;

  constructor(
    readonly workspace: Workspace,
    readonly source: SourceFile,
  ) {
    const eclass = source.path.endsWith(ECLASS_EXTENSION) ? eclassOf(workspace, source) : undefined;
    this.kind = eclass ? "eclass" : "ebuild";
    this.syntax = eclass?.syntax ?? parseSyntax(source.text);
    this.ownEclass = eclass;
    this.repository = workspace.repositoryOf(source.path);
    this.identity = eclass ? undefined : identityFromPath(source.path);
    this.eapi = eclass ? newestSupportedEapi(eclass) : findEapi(detectEapi(source.text).name);
  }

  get evaluation(): Evaluation {
    return (this.evaluated ??= evaluationOf(sourceGlobalScope(this)));
  }
}

function eclassOf(workspace: Workspace, source: SourceFile): Eclass {
  const known = workspace.eclassAt(source.path);
  return known?.source.text === source.text ? known : createEclass(source);
}

function newestSupportedEapi({ docs }: Eclass): Eapi {
  return EAPIS.findLast(({ name }) => docs.header?.supportedEapis.includes(name)) ?? LATEST_EAPI;
}

/** What an eclass sets by itself in the repository at `root`. */
export function inheriting(workspace: Workspace, root: string, eapi: string, eclass: string): Evaluation {
  const probe = sourceFromText(`${root}/app-misc/probe/probe-0.ebuild`, `EAPI=${eapi}\ninherit ${eclass}\n`);
  return createAnalysis(workspace, probe).evaluation;
}
