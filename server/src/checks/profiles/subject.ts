import { lazy, memoize } from "../../base/lazy";
import type { SourceFile } from "../../base/source-file";
import { removeLines } from "../../changes/edits";
import { parseQuery, type AtomQuery } from "../../pms/atom";
import type { Eapi } from "../../pms/eapi";
import { profileEapiOf, profileFileAt, type ProfileFile } from "../../repository/profile-files/kinds";
import { rowsOf, type Role, type Row, type Word } from "../../repository/profile-files/rows";
import type { Repository } from "../../repository/repository";
import type { Workspace } from "../../repository/workspace";
import type { DocumentContext, Finding, Fix, Rule } from "../rule";
import { closestName, typoFinding } from "../suggestions";

/** A profile's file, or one like it, as the rules see it. */
export interface Subject extends ProfileFile {
  readonly workspace: Workspace;
  readonly source: SourceFile;
  readonly readsHistory: boolean;
  readonly rows: readonly Row[];
  /** Undefined in a user's file, or when it is unknown. */
  eapi(): Eapi | undefined;
}

export interface RepositorySubject extends Subject {
  readonly repository: Repository;
}

export const subjectOf = memoize(
  ({ workspace, source, readsHistory = false }: DocumentContext): Subject | undefined => {
    const file = profileFileAt(workspace, source.path);
    if (!file) return undefined;
    const { repository, directory } = file;
    const eapi = lazy(() => repository && profileEapiOf(workspace, repository, directory));
    return { ...file, workspace, source, readsHistory, rows: rowsOf(file, source, repository), eapi };
  },
);

export function isOfRepository(subject: Subject | undefined): subject is RepositorySubject {
  return subject?.repository !== undefined;
}

/** The feature of the EAPI without which the file is not read. */
export function missingFeatureOf({ name, eapi }: Subject): "stableUseMasks" | "stableUseDefaults" | undefined {
  if (!name.includes(".stable")) return undefined;
  const feature = name.endsWith(".stable") ? "stableUseDefaults" : "stableUseMasks";
  return eapi()?.[feature] === false ? feature : undefined;
}

type Find = (subject: RepositorySubject) => Iterable<Finding> | Promise<Iterable<Finding>>;

/** For a rule on a repository's files, which leaves those of a user alone. */
export function inRepository(find: Find): NonNullable<Rule["document"]> {
  return (context) => {
    const subject = subjectOf(context);
    return isOfRepository(subject) && !missingFeatureOf(subject) ? find(subject) : [];
  };
}

/** The same for a rule that says that something does not exist, which takes all the masters. */
export function inCompleteRepository(find: Find): NonNullable<Rule["document"]> {
  return inRepository((subject) => (subject.repository.isComplete ? find(subject) : []));
}

export function wordsIn({ rows }: Subject, role: Role): Word[] {
  return rows.flatMap(({ words }) => words.filter((word) => word.role === role));
}

/** The atom, if it is well-formed and names one package. */
export function plainAtomOf({ text }: Word): AtomQuery | undefined {
  const { atom } = parseQuery(text);
  return atom?.category === undefined || `${atom.category}${atom.name}`.includes("*") ? undefined : atom;
}

/** A finding on a name that is not among `known`, with the closest of them as its fix. */
export function unknownWord(word: Word, message: string, known: Iterable<string>): Finding {
  // GPL-1 is no typo for GPL-2, nor python3_9 for python3_8.
  const stem = (name: string) => name.replace(/[\d.+]+/g, "");
  const isOtherVersion = (name: string) =>
    word.role !== "arch" && word.role !== "keyword" && stem(name) === stem(word.text);
  const closest = closestName(word.text, known);
  const meant = closest !== undefined && isOtherVersion(closest) ? undefined : closest;
  return typoFinding(word, message, meant);
}

export function unknownArches({ repository }: RepositorySubject, words: readonly Word[]): Finding[] {
  const arches = repository.arches();
  const unknown = arches.size === 0 ? [] : words.filter(({ text }) => !arches.has(text));
  return unknown.map((word) => unknownWord(word, `\`${word.text}\` is not in arch.list.`, arches));
}

export function removalOf({ source }: RepositorySubject, row: Row): Fix {
  return { title: "Remove the line", isSafe: false, edits: [removeLines(source.text, row)] };
}

export const OF_PROFILES = { severity: "warning", checks: ["ProfilesCheck"] } as const;
