import { FILTERS } from "../../jinja/filters";
import { TESTS } from "../../jinja/tests";
import { represent } from "../../jinja/values";

type Help = ReadonlyMap<string, string>;
const help = (table: Readonly<Record<string, string>>): Help => new Map(Object.entries(table));

const DEFAULT = "A stand-in for an undefined value; with `boolean`, for any false one too.";
const ESCAPE = "Escapes the text for HTML.";
const LENGTH = "The number of items or characters.";

export const FILTER_HELP = help({
  abs: "The number without its sign.",
  attr: "An attribute by its name.",
  batch: "Cuts a list into lists of `linecount` items.",
  capitalize: "An upper-case first letter, and the rest in lower case.",
  center: "Pads the text on both sides.",
  count: LENGTH,
  d: DEFAULT,
  default: DEFAULT,
  dictsort: "A dict's pairs of key and value, sorted.",
  e: ESCAPE,
  escape: ESCAPE,
  first: "The first item.",
  float: "The value as a floating-point number.",
  forceescape: ESCAPE,
  format: "Fills in the `%s` fields of the text.",
  groupby: "Pairs of an attribute's value and the items that have it.",
  indent: "Indents each line but the first, by a number of spaces or by a string such as `'\\t'`.",
  int: "The value as an integer.",
  items: "A dict's pairs of key and value; none for an undefined one.",
  join: "The items as one string, with `d` between them.",
  last: "The last item.",
  length: LENGTH,
  list: "The items as a list.",
  lower: "The text in lower case.",
  map: "Applies a filter to each item, or takes its `attribute=`.",
  max: "The largest item.",
  min: "The smallest item.",
  reject: "The items that fail a test, as in `reject('equalto', 'x')`.",
  rejectattr: "The items whose attribute fails a test.",
  replace: "Replaces `old` with `new`.",
  reverse: "The items or characters backwards.",
  round: "Rounds a number.",
  safe: "Changes nothing here, as autogens do not escape.",
  select: "The items that pass a test.",
  selectattr: "The items whose attribute passes a test.",
  slice: "Deals the items out into `slices` lists.",
  sort: "The items in order.",
  string: "The value as text.",
  sum: "The total of the items.",
  title: "Starts each word with a capital.",
  tojson: "The value as JSON.",
  trim: "The text without blank space at either end.",
  truncate: "Shortens the text to `length` characters.",
  unique: "The items without repeats.",
  upper: "The text in upper case.",
  urlencode: "Escapes the text for a URL.",
  wordcount: "The number of words.",
  wordwrap: "Breaks the text into lines of at most `width` characters.",
});

export const STATEMENT_HELP = help({
  if: "Keeps what follows, up to `endif`, when the condition is true. An undefined variable is false.",
  elif: "Another condition of the open `if`.",
  else: "For when no condition of the `if` held, or the `for` had no items.",
  for: "Repeats what follows, up to `endfor`, for each item. `loop.index`, `loop.first` and `loop.last` tell where it is.",
  set: "Gives a name a value. One set within a loop is lost at the end of its round.",
  macro: "Defines a piece of template to call by name, up to `endmacro`.",
  call: "Calls a macro, which gets the text up to `endcall` from `caller()`.",
  filter: "Applies a filter to the text up to `endfilter`.",
  with: "Sets names that last up to `endwith`.",
  raw: "Copies the text up to `endraw` as it is, `{{`, `{%` and `${#` included.",
});

export const VARIABLE_HELP = help({
  name: "The package's name.",
  cat: "The package's category.",
  version: "The ebuild's version.",
  artifacts: "The files to fetch: a list of artifacts, or a dict from a USE flag or `global` to one or to a list.",
  src_uri:
    "All `artifacts` as the text of `SRC_URI`. A key of their dict other than `global` becomes a USE conditional.",
  src_uri_with_use: "The same as `src_uri`.",
  autogen_id: "The autogen's repository and folder.",
  gen_path: "The autogen's folder, below `${REPODIR}`.",
  sub_path: "The generator's file.",
  sha: "The commit of the release or tag. There is none with `tarball` or `assets`.",
  tag: "The name of the tag on GitHub.",
  pypi_version: "The version as PyPI spells it.",
});

export const ARTIFACT_HELP = help({
  src_uri: "`<url> -> <final_name>`, for `SRC_URI`.",
  url: "The URL that the file is fetched from.",
  final_name: "The file's name in DISTDIR.",
});

/** Such as `join(d='', attribute=None)`. */
export function signatureOf(kind: "filter" | "test", name: string): string | undefined {
  const found = (kind === "filter" ? FILTERS : TESTS).get(name);
  const parameters = Object.entries(found?.parameters ?? {}).map(([parameter, fallback]) =>
    fallback === undefined ? parameter : `${parameter}=${represent(fallback)}`,
  );
  return found && (parameters.length > 0 ? `${name}(${parameters.join(", ")})` : name);
}
