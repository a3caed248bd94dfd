import { oneLine, wrapWords } from "../../base/text";

/** The line of the ebuild that a gap is written above. */
export type Place =
  | "CRATES"
  | "DISTUTILS_USE_PEP517"
  | "PYTHON_COMPAT"
  | "DESCRIPTION"
  | "HOMEPAGE"
  | "SRC_URI"
  | "LICENSE"
  | "RDEPEND"
  | "DEPEND"
  | "BDEPEND"
  | "src_compile"
  | "tests"
  | "sphinx";

/** What the maintainer has to look at. With a place, it is also marked in the ebuild. */
export interface Note {
  readonly place?: Place;
  readonly message: string;
}

/** A note for each of the messages that is there. */
export function notesOf(messages: readonly (string | false | undefined)[], place?: Place): Note[] {
  return messages.flatMap((message) => (message ? { ...(place && { place }), message } : []));
}

/** A value and the doubts about it. */
export interface Decision<Value> {
  readonly value: Value;
  readonly notes: readonly Note[];
}

const COMMENT_WIDTH = 76;
const MAX_QUOTED_LENGTH = 100;

/** Upstream text on one line, without control characters or those that reorder or hide text. */
export function plainLine(text: string): string {
  return oneLine(text)
    .replace(/[\p{Cf}\p{Cs}]/gu, "")
    .trim();
}

/** Upstream text inside a message. */
export function quoted(text: string): string {
  const characters = [...plainLine(text)];
  return `"${characters.slice(0, MAX_QUOTED_LENGTH).join("")}${characters.length > MAX_QUOTED_LENGTH ? "..." : ""}"`;
}

/** The marks of the gaps at one place. */
export function gapComments(notes: readonly Note[], place: Place): string[] {
  const messages = new Set(notes.filter((note) => note.place === place).map(({ message }) => plainLine(message)));
  return [...messages].flatMap((message) =>
    wrapWords(`TODO: ${message}`.split(" "), COMMENT_WIDTH).map((line) => `# ${line}`),
  );
}
