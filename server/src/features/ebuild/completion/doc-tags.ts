import { CompletionItemKind } from "vscode-languageserver-types";
import type { Offer, Suggestion } from "./suggestion";

const DOC_TAGS = {
  "@FUNCTION: ": "Starts the block of a function",
  "@ECLASS_VARIABLE: ": "Starts the block of a variable of the whole eclass",
  "@VARIABLE: ": "Starts the block of a variable that one function reads",
  "@ECLASS: ": "Starts the block of the eclass itself",
  "@DESCRIPTION:": "The text follows on the next lines",
  "@USAGE: ": "A function's arguments",
  "@RETURN: ": "What a function prints or returns",
  "@MAINTAINER:": "One name and address on each following line",
  "@AUTHOR:": "One name and address on each following line",
  "@BLURB: ": "The eclass in one line",
  "@SUPPORTED_EAPIS: ": "The EAPIs that the eclass works with",
  "@PROVIDES: ": "Inherited eclasses whose interface is part of this one's",
  "@BUGREPORTS:": "Where to report bugs",
  "@VCSURL: ": "Where the eclass's history is",
  "@EXAMPLE:": "An example follows on the next lines",
  "@DEPRECATED: ": "The replacement, or none",
  "@INTERNAL": "Not for ebuilds to use",
  "@REQUIRED": "The ebuild must set the variable",
  "@PRE_INHERIT": "The variable must be set before the inherit",
  "@DEFAULT_UNSET": "The variable has no default",
  "@USER_VARIABLE": "For users to set, not ebuilds",
  "@OUTPUT_VARIABLE": "Set by the eclass, for ebuilds to read",
  "@CODE": "Starts or ends a code sample",
  "@SUBSECTION ": "A heading inside a description",
};

/** `line` is the comment's line up to the cursor. */
export function offerDocTags(line: string): Offer | undefined {
  const typed = /^\s*# (@\w*)$/.exec(line)?.[1];
  if (typed === undefined) return undefined;
  const suggestions = Object.entries(DOC_TAGS).map(([text, detail]): Suggestion => {
    return { label: text.replace(/:? ?$/, ""), kind: CompletionItemKind.Keyword, rank: "usual", text, detail };
  });
  return { typed, suggestions };
}
