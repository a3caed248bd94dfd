import { CompletionItemKind } from "vscode-languageserver-types";
import type { Analysis } from "../../../analysis/model";
import type { SpanEdit } from "../../../base/source-file";
import type { CursorSite } from "../cursor-site";
import type { HelpTopic } from "../help/topics";
import { bestMatches } from "../name-search";

/** Among suggestions that match equally well, an earlier rank is listed first. */
export const RANKS = ["first", "likely", "usual", "possible", "unlikely", "elsewhere"] as const;
export type Rank = (typeof RANKS)[number];

export interface Suggestion {
  readonly label: string;
  readonly kind: CompletionItemKind;
  readonly rank: Rank;
  /** Plain text, shown beside the label. */
  readonly detail?: string | undefined;
  /** What is written, if not the label. */
  readonly text?: string | undefined;
  /** Written instead of `text`, in snippet syntax. */
  readonly snippet?: string | undefined;
  readonly topic?: HelpTopic | undefined;
  readonly isDeprecated?: boolean | undefined;
  /** Accepting it leaves the cursor where there is more to choose, as after `category/`. */
  readonly continues?: boolean | undefined;
  readonly extraEdits?: readonly SpanEdit[] | undefined;
}

/** Within a rank, suggestions keep their order. The first of each label wins. */
export interface Offer {
  /** The text before the cursor that a suggestion replaces. */
  readonly typed: string;
  readonly suggestions: readonly Suggestion[];
  /** Chosen by what was typed, so the editor must ask again after the next key. */
  readonly isFiltered?: boolean;
  /** Within a rank, what the repository's ebuilds use most comes first. */
  readonly isOrderedByUse?: boolean;
  /** No other order makes sense, so the first list waits until that use is counted. */
  readonly waitsForCount?: boolean;
}

export interface Cursor {
  readonly analysis: Analysis;
  readonly offset: number;
  readonly site: CursorSite;
  /** The part of the current token before the cursor, with expansions masked. */
  readonly token: string;
  /** The tokens of the same shell word before it. */
  readonly earlierTokens: readonly string[];
  readonly restOfLine: string;
}

/** Fewer letters match too much of a whole repository to be of use. */
export const MIN_SEARCH_LENGTH = 2;
const MAX_SEARCH_RESULTS = 100;

export function search<Item>(items: readonly Item[], typed: string, nameOf: (item: Item) => string): Item[] {
  return typed.length < MIN_SEARCH_LENGTH ? [] : bestMatches(items, typed, nameOf, MAX_SEARCH_RESULTS);
}

export function functionNamed(name: string): Omit<Suggestion, "rank"> {
  return { label: name, kind: CompletionItemKind.Function, topic: { kind: "function", name } };
}
