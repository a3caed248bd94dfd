import { ebuildsMatching, packagesMeantBy } from "../../query/query";
import { describeEbuilds, type QueryMatch } from "../../query/query-matches";
import { dependenciesText, maskText, profileText, unknownDependenciesText } from "../../query/reports";
import { reverseDependencies } from "../../query/reverse-dependencies";
import { repositoriesAround, repositoriesAt, type Search } from "../../query/search";
import { UserError } from "../../base/errors";
import type { AtomQuery } from "../../pms/atom";
import { cpvOf } from "../../pms/identity";
import { loadProfile } from "../../repository/profile";
import type { Repository } from "../../repository/repository";
import type { CommandContext } from "../command-context";

interface Options {
  readonly repo?: readonly string[];
  readonly long?: boolean;
  readonly json?: boolean;
}

export async function query(context: CommandContext, atom: AtomQuery, options: Options): Promise<void> {
  const search = searchOf(context, options);
  const ebuilds = await ebuildsMatching(search, atom, await packagesMeantBy(search, atom));
  if (ebuilds.length === 0) {
    const searched = search.repositories.map(({ name }) => `::${name}`).join(", ");
    throw new UserError(`No ebuild matches ${atom.text} in ${searched}.`);
  }
  if (!options.long && !options.json) {
    return context.print(ebuilds.map((ebuild) => `${cpvOf(ebuild)}::${ebuild.repositoryName}\n`).join(""));
  }
  for await (const match of describeEbuilds(search, ebuilds)) {
    context.print(options.json ? `${JSON.stringify(match)}\n` : longText(match));
  }
}

function longText(match: QueryMatch): string {
  const fields = {
    description: match.description,
    slot: match.slot,
    keywords: match.keywords.join(" "),
    flags: match.flags.join(" "),
    installed: match.installed ? "yes" : "no",
    masked: maskText(match) ?? "no",
    unknown: match.unknown.join(" "),
  };
  const lines = Object.entries(fields).map(([label, value]) => value && `  ${`${label}:`.padEnd(13)}${value}\n`);
  return `${match.cpv}::${match.repository}\n${lines.join("")}`;
}

export async function listDependents(context: CommandContext, atom: AtomQuery, options: Options): Promise<void> {
  const { dependents, unknownCount } = await reverseDependencies(searchOf(context, options), atom);
  for (const dependent of dependents) {
    const line = `${dependent.cpv}::${dependent.repository}${options.long ? `  ${dependenciesText(dependent)}` : ""}`;
    context.print(`${options.json ? JSON.stringify(dependent) : line}\n`);
  }
  if (unknownCount > 0) context.tell(unknownDependenciesText(unknownCount));
}

export function printProfile(context: CommandContext, wanted: string | undefined, options: Options): void {
  const { workspace } = context;
  const isFolder = wanted !== undefined && workspace.host.files.stat(context.resolve(wanted))?.kind === "directory";
  const profile = loadProfile(
    workspace,
    repositoriesOf(context, options),
    isFolder ? context.resolve(wanted) : (wanted ?? ""),
  );
  const { name, stack, variables, maskedFlags, forcedFlags, problems } = profile;
  const json = {
    name,
    stack,
    variables: Object.fromEntries(variables),
    maskedFlags: [...maskedFlags].sort(),
    forcedFlags: [...forcedFlags].sort(),
    problems,
  };
  context.print(options.json ? `${JSON.stringify(json)}\n` : profileText(profile));
  for (const problem of problems) context.tell(problem);
  if (problems.length > 0) context.markFailed();
}

function repositoriesOf({ workspace, resolve }: CommandContext, { repo }: Options): Repository[] {
  return repo ? repositoriesAt(workspace, repo.map(resolve)) : repositoriesAround(workspace, resolve("."));
}

function searchOf(context: CommandContext, options: Options): Search {
  const repositories = repositoriesOf(context, options);
  if (repositories.length === 0) throw new UserError("No repository was found here or in repos.conf. Pass --repo DIR.");
  for (const name of new Set(repositories.flatMap(({ missingMasters }) => missingMasters))) {
    context.tell(`The master repository ${name} was not found, and is left out. Pass --master DIR.`);
  }
  return { workspace: context.workspace, repositories, job: context.job };
}
