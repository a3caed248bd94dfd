import { getNodeValue, parseTree, printParseErrorCode, type Node, type ParseError } from "jsonc-parser";
import schema from "../../../schemas/ebuildkit.schema.json";
import { UserError } from "../base/errors";
import { positionAt } from "../base/positions";
import type { SourceFile, Span } from "../base/source-file";
import { inlineReferences, schemaProblems, spanOfNode } from "./json-schema";
import { recordOf, ruleSettingsOf, stringsOf, type RuleSetting } from "./settings";

export const CONFIG_FILE_NAME = ".ebuildkit.jsonc";

/** The schema nests five levels. The parser is recursive, so far deeper text is refused unread. */
const MAX_CONFIG_DEPTH = 64;

export interface ConfigProblem extends Span {
  readonly message: string;
}

/** A repository's `.ebuildkit.jsonc`. It comes from a checkout, so nothing in it may name a program. */
export interface RepositoryConfig {
  /** Undefined when there is no such file. */
  readonly source: SourceFile | undefined;
  readonly tree: Node | undefined;
  /** Faults of syntax, or else every departure from schemas/ebuildkit.schema.json. */
  readonly problems: readonly ConfigProblem[];
  /** As written: relative to the repository, or starting with `~`. */
  readonly masters: readonly string[];
  readonly dialect: string | undefined;
  readonly rules: Readonly<Record<string, RuleSetting>>;
  /** A top-level key's value, which fits the schema. Throws a `UserError` with the line when it does not. */
  section(name: string): unknown;
}

export function parseConfig(source: SourceFile | undefined): RepositoryConfig {
  const { tree, syntaxProblems } = parseJsonc(source?.text ?? "");
  const problems = syntaxProblems.length > 0 || !tree ? syntaxProblems : schemaProblems(tree, inlineReferences(schema));
  const values = recordOf(tree && getNodeValue(tree));
  return {
    source,
    tree,
    problems,
    masters: stringsOf(values.masters),
    dialect: typeof values.dialect === "string" ? values.dialect : undefined,
    rules: ruleSettingsOf(values.rules),
    section(name) {
      const property = tree?.children?.find((child) => child.children?.[0]?.value === name);
      const span = property && spanOfNode(property);
      const problem = syntaxProblems[0] ?? problems.find(({ pos }) => span && span.pos <= pos && pos < span.end);
      if (!source || !problem) return values[name];
      throw new UserError(`${source.path}:${positionAt(source, problem.pos).line + 1}: ${problem.message}`);
    },
  };
}

function parseJsonc(text: string): { tree: Node | undefined; syntaxProblems: ConfigProblem[] } {
  let depth = 0;
  for (const { 0: token, index } of text.matchAll(/"(?:[^"\\\n]|\\.)*"?|\/\/.*|[[\]{}]/g)) {
    if (token === "]" || token === "}") depth = Math.max(0, depth - 1);
    else if ((token === "[" || token === "{") && ++depth > MAX_CONFIG_DEPTH) {
      const message = `Values are nested deeper than the limit of ${MAX_CONFIG_DEPTH} levels.`;
      return { tree: undefined, syntaxProblems: [{ pos: index, end: index + 1, message }] };
    }
  }
  const errors: ParseError[] = [];
  const tree = parseTree(text, errors, { allowTrailingComma: true, allowEmptyContent: true });
  const syntaxProblems = errors.slice(0, 1).map(({ error, offset, length }) => {
    const cause = printParseErrorCode(error).replace(/(?<=[a-z])(?=[A-Z])/g, " ");
    return {
      pos: offset,
      end: Math.min(offset + length, text.length),
      message: `Invalid JSON: ${cause.toLowerCase()}.`,
    };
  });
  return { tree, syntaxProblems };
}
