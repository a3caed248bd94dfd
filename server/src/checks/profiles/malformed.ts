import { joinPath } from "../../base/paths";
import { lineAt } from "../../base/positions";
import type { Span } from "../../base/source-file";
import { parseAtom, parseQuery } from "../../pms/atom";
import { findEapi, lifetimeOf } from "../../pms/eapi";
import { isCategoryName, isUseFlagName, splitNameAndVersion } from "../../pms/names";
import { pmsLink } from "../../pms/reference-links";
import { MAX_VALUE_LENGTH } from "../../repository/make-conf";
import { ARCH_STATUSES, PROFILE_STATUSES, type ProfileFormat } from "../../repository/profile-files/kinds";
import type { Row, Word } from "../../repository/profile-files/rows";
import { parentPath } from "../../repository/profile-stack";
import type { Finding, Rule } from "../rule";
import { stacksIn } from "./stacks";
import {
  isOfRepository,
  missingFeatureOf,
  subjectOf,
  unknownArches,
  unknownWord,
  wordsIn,
  type RepositorySubject,
  type Subject,
} from "./subject";

/** The formats whose lines have a fixed number of words. */
const FORMS: Partial<Record<ProfileFormat, readonly string[]>> = {
  masks: ["atom"],
  packages: ["*atom"],
  provided: ["category/package-version"],
  flags: ["flag"],
  parent: ["path"],
  eapi: ["EAPI"],
  arches: ["arch"],
  categories: ["category"],
  profiles: ["arch", "profile", "status"],
  "arch-statuses": ["arch", "status"],
};

function allows({ repository }: Subject, format: string): boolean {
  return !repository || repository.layout.words("profile-formats")?.includes(format) === true;
}

function atomFault(subject: Subject, word: Word): Finding | undefined {
  const { repository, format } = subject;
  // A set, or the `-*` that empties a list.
  if ((!repository && word.text.startsWith("@")) || `${word.mark}${word.text}` === "-*") return undefined;
  if (format === "provided") {
    const isSound = splitNameAndVersion(word.text) && parseAtom(`=${word.text}`).atom;
    return isSound ? undefined : { span: word, message: "Write `category/package-version`, with no operator." };
  }
  let { text } = word;
  if (allows(subject, "build-id")) text = text.replace(/^(=.+-\d[\w.]*(?:-r\d+)?)-\d+(?=:|$)/, "$1");
  // Funtoo's Portage reads a profile as it does a user's files.
  const isLenient = !repository || repository.dialect.name === "funtoo";
  if (isLenient || allows(subject, "profile-repo-deps")) text = text.replace(/::\w[\w-]*$/, "");
  else if (text.includes("::")) {
    return {
      span: word,
      message: "A `::repository` needs `profile-repo-deps` among the `profile-formats` of layout.conf.",
    };
  }
  const { atom, problem } =
    isLenient && text.includes("*") ? parseQuery(text) : parseAtom(text, isLenient ? undefined : subject.eapi());
  if (atom?.blocker) return { span: word, message: "A blocker has no meaning here." };
  if (!problem) return undefined;
  const advice = problem.message.includes("need EAPI") ? " The `eapi` file of this folder sets it." : "";
  const span =
    text === ""
      ? { pos: word.pos - word.mark.length, end: word.end }
      : { pos: word.pos + problem.pos, end: word.pos + problem.end };
  return { span, message: `${problem.message}.${advice}` };
}

function* rowFaults(subject: Subject, row: Row): Generator<Finding> {
  const { format, repository } = subject;
  const [first, ...rest] = row.words;
  const form = FORMS[format];
  if (form && row.words.length !== form.length) {
    yield { span: row, message: `Each line of this file has the form \`${form.join(" ")}\`.` };
    return;
  }
  const fault = first.role === "atom" ? atomFault(subject, first) : undefined;
  if (fault) yield fault;
  if (fault || !repository) return;
  if (format === "packages" && !first.mark.includes("*") && !allows(subject, "profile-set")) {
    yield { span: row, message: "Without a `*` before it, the atom is not in the system set and has no effect." };
  }
  if (format === "package-flags" && rest.length === 0) yield { span: row, message: "The atom has no flag after it." };
  if (format === "categories" && !isCategoryName(first.text)) {
    yield { span: first, message: `\`${first.text}\` is not a valid category name.` };
  }
  if (format === "descriptions" && (rest[0]?.text !== "-" || rest.length < 2)) {
    yield { span: row, message: "Each line of this file has the form `flag - description`." };
  }
  for (const word of format === "variables" ? [] : row.words) {
    if (word.role === "group" && repository.dialect.name !== "funtoo") {
      yield {
        span: word,
        message: `Only a user's files may name a group. Write each flag in full, as \`${word.text.toLowerCase()}_…\`.`,
      };
    } else if (word.role === "flag" && !isUseFlagName(word.text) && !word.text.endsWith("*")) {
      yield { span: word, message: `\`${word.text}\` is not a valid USE flag name.` };
    }
  }
}

function* parentFaults(subject: RepositorySubject): Generator<Finding> {
  const { workspace, repository, directory } = subject;
  const stacks = stacksIn(subject);
  for (const span of wordsIn(subject, "profile")) {
    // `..` starts from where the folder really is.
    const starts = [directory, workspace.host.files.realPath(directory) ?? directory];
    const paths = starts.flatMap((start) => parentPath(start, span.text, repository.lineage) ?? []);
    const parent = paths.find(stacks.exists);
    if (/^[\w-]*:/.test(span.text) && !allows(subject, "portage-2")) {
      yield { span, message: "`repository:path` needs `portage-2` among the `profile-formats` of layout.conf." };
    } else if (parent === undefined) {
      if (paths.length > 0 && repository.isComplete)
        yield { span, message: `The parent \`${span.text}\` does not exist.` };
    } else if (stacks.of(parent).directories.includes(directory)) {
      yield { span, message: `The parent \`${span.text}\` leads back to this profile.` };
    }
  }
}

function* replacementFaults(subject: RepositorySubject): Generator<Finding> {
  const { lineage, isComplete } = subject.repository;
  const [word, ...prose] = subject.rows[0]?.words ?? [];
  if (!word || prose.length > 0 || !isComplete || word.text.includes(":")) return;
  if (lineage.some(({ root }) => stacksIn(subject).exists(joinPath(root, "profiles", word.text)))) return;
  yield { span: word, message: `The profile \`${word.text}\`, which is to replace this one, does not exist.` };
}

function* eapiFaults({ rows: [first, second] }: Subject): Generator<Finding> {
  if (!first) yield { message: "The file names no EAPI." };
  else if (!findEapi(first.words[0].text))
    yield { span: first, message: `EAPI \`${first.words[0].text}\` is unknown.` };
  if (second) yield { span: second, message: "The file takes only one line." };
}

/** Only the first, as one lost quote turns the rest of the file inside out. */
function assignmentFault({ source: { text }, rows }: Subject): Finding[] {
  let pos = 0;
  for (const row of [...rows, { pos: text.length, end: text.length }] satisfies Span[]) {
    const stray = /^[ \t]*[^\s#]/m.exec(text.slice(pos, row.pos));
    if (stray) {
      const at = pos + stray.index + stray[0].length - 1;
      const message = 'This is no assignment of the form `NAME="value"`. Is a quote missing before it?';
      return [{ span: { pos: at, end: lineAt(text, at).end }, message }];
    }
    if (row.end - row.pos > MAX_VALUE_LENGTH) {
      return [
        {
          span: lineAt(text, row.pos),
          message: `This is longer than the limit of ${MAX_VALUE_LENGTH} characters. Is a quote missing?`,
        },
      ];
    }
    if (/["']/.test(text.slice(row.pos, row.end).replace(/\\[^]|"(?:[^"\\]|\\[^])*"|'[^']*'/g, ""))) {
      return [{ span: lineAt(text, row.pos), message: "The quote of this value is never closed." }];
    }
    pos = row.end;
  }
  return [];
}

const profileError: Rule = {
  code: "ProfileError",
  severity: "error",
  checks: ["ProfilesCheck", "RepoProfilesCheck"],
  help:
    "A line in a profile's file cannot be read, so the package manager skips the line or refuses the whole profile. " +
    "The line may have an atom that is malformed or too new for the folder's EAPI, it may have too many or too few " +
    "words, or it may name a parent that does not exist. For files under `etc/portage`, only the form of each line " +
    "is checked.",
  example: { path: "profiles/package.mask", wrong: "app-misc/widget-1.0", right: "=app-misc/widget-1.0" },
  reference: pmsLink("files-that-make-up-a-profile"),
  *document(context) {
    const subject = subjectOf(context);
    if (!subject || subject.format === "updates" || missingFeatureOf(subject)) return;
    for (const row of subject.rows) yield* rowFaults(subject, row);
    if (subject.name === "make.defaults") yield* assignmentFault(subject);
    if (!isOfRepository(subject)) return;
    if (subject.format === "parent") yield* parentFaults(subject);
    if (subject.format === "deprecated") yield* replacementFaults(subject);
    if (subject.format === "eapi") yield* eapiFaults(subject);
  },
};

const profileWarning: Rule = {
  code: "ProfileWarning",
  severity: "warning",
  checks: ["ProfilesCheck", "RepoProfilesCheck"],
  help:
    "Tools will skip a line or a file in `profiles`. Either `profiles.desc` or `arches.desc` names an unknown " +
    "architecture or status, or a file such as `use.stable.mask` is in a folder whose EAPI is too old to support it.",
  fixHelp: "Changes a word to the closest known one.",
  example: {
    path: "profiles/profiles.desc",
    given: { "profiles/desktop/eapi": "5" },
    wrong: "amd46 desktop stable",
    right: "amd64 desktop stable",
  },
  reference: pmsLink("the-profiles-directory"),
  *document(context) {
    const subject = subjectOf(context);
    if (!isOfRepository(subject)) return;
    const { repository, format, rows, name } = subject;
    const feature = missingFeatureOf(subject);
    if (feature && rows[0]) {
      yield {
        span: rows[0],
        message: `\`${name}\` is not read before EAPI ${lifetimeOf(feature).since}. The \`eapi\` file of the profile sets it.`,
      };
    }
    // An overlay may make up statuses for its profiles.
    const statuses = format === "arch-statuses" ? ARCH_STATUSES : repository.isGentoo ? PROFILE_STATUSES : undefined;
    for (const word of wordsIn(subject, "status")) {
      if (statuses?.includes(word.text) === false)
        yield unknownWord(word, `The status is one of ${statuses.join(", ")}.`, statuses);
    }
    if (format === "profiles" && repository.isComplete) yield* unknownArches(subject, wordsIn(subject, "arch"));
  },
};

export const malformedRules: readonly Rule[] = [profileError, profileWarning];
