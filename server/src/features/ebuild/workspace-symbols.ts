import { SymbolKind, type SymbolInformation } from "vscode-languageserver-types";
import { memoize } from "../../base/lazy";
import { rangeOf, uriOf } from "../../base/positions";
import type { Span } from "../../base/source-file";
import { isLive } from "../../pms/version";
import { packageNamesOf } from "../../repository/catalog";
import type { Eclass } from "../../repository/eclass";
import type { Repository } from "../../repository/repository";
import type { Workspace } from "../../repository/workspace";
import { startOfFile } from "./locations";
import { bestMatches } from "./name-search";

const MAX_SYMBOLS = 200;

interface Candidate {
  readonly name: string;
  symbol(): SymbolInformation | undefined;
}

/** The packages and eclasses of the repositories in use, and what the eclasses document. */
export function workspaceSymbols(workspace: Workspace, query: string): SymbolInformation[] {
  const candidates = workspace.repositories().flatMap((repository) => [
    ...[...repository.own.eclassPaths().values()].flatMap((path) => {
      const eclass = workspace.eclassAt(path);
      return eclass ? candidatesIn(eclass) : [];
    }),
    ...packagesOf(repository, query.includes("/")),
  ]);
  return bestMatches(candidates, query.trim().replace(/\.eclass$/, ""), ({ name }) => name, MAX_SYMBOLS).flatMap(
    (candidate) => candidate.symbol() ?? [],
  );
}

const candidatesIn = memoize(({ name: eclass, path, source, docs }: Eclass): Candidate[] => {
  const containerName = `${eclass}.eclass`;
  const member = (kind: SymbolKind, { name, nameSpan }: { name: string; nameSpan: Span }): Candidate => ({
    name,
    symbol: () => ({ name, kind, containerName, location: { uri: uriOf(path), range: rangeOf(source, nameSpan) } }),
  });
  return [
    { name: eclass, symbol: () => ({ name: containerName, kind: SymbolKind.Module, location: startOfFile(path) }) },
    ...[...docs.functions.values()].map((doc) => member(SymbolKind.Function, doc)),
    ...[...docs.variables.values(), ...docs.functionVariables.values()].map((doc) => member(SymbolKind.Variable, doc)),
  ].filter(({ name }) => name !== "");
});

function packagesOf({ own, name: repositoryName }: Repository, isQualified: boolean): Candidate[] {
  return packageNamesOf(own).map(({ category, name }) => ({
    name: isQualified ? `${category}/${name}` : name,
    symbol() {
      const ebuilds = own.ebuildsOf(category, name);
      const newest = ebuilds.findLast(({ version }) => !isLive(version)) ?? ebuilds.at(-1);
      const containerName = `::${repositoryName}`;
      return (
        newest && {
          name: `${category}/${name}`,
          kind: SymbolKind.Package,
          containerName,
          location: startOfFile(newest.path),
        }
      );
    },
  }));
}
