import { lazy } from "../base/lazy";
import type { Span } from "../base/source-file";
import { findDocBlocks, type DocBlock } from "./eclass-doc-blocks";
import { findDocProblems, type DocProblem } from "./eclass-doc-problems";
import { wordsOf } from "./line-files";

interface Documented {
  readonly name: string;
  readonly nameSpan: Span;
  /** The whole comment, with every tag and its spans. */
  readonly block: DocBlock;
  /** As written, with its `@CODE` and `@SUBSECTION` lines; empty when there is none. */
  readonly description: string;
  readonly isInternal: boolean;
  /** Undefined unless it is deprecated. */
  readonly deprecated: { readonly replacement: string | undefined } | undefined;
}

export interface EclassHeaderDoc extends Documented {
  readonly blurb: string;
  readonly example: string;
  readonly maintainers: readonly string[];
  /** Empty when the tag is absent. */
  readonly supportedEapis: readonly string[];
  /** The eclasses whose interface comes with this one, as written: not followed further. */
  readonly provides: readonly string[];
}

export interface FunctionDoc extends Documented {
  readonly usage: string | undefined;
  readonly returns: string | undefined;
}

export interface VariableDoc extends Documented {
  readonly isRequired: boolean;
  readonly isPreInherit: boolean;
  readonly isUserVariable: boolean;
  readonly isOutputVariable: boolean;
  /** As written on the line below the block. */
  readonly defaultValue: string | undefined;
}

export interface EclassDocs {
  /** The `@ECLASS` block. */
  readonly header: EclassHeaderDoc | undefined;
  readonly functions: ReadonlyMap<string, FunctionDoc>;
  /** `@ECLASS_VARIABLE`, in either spelling. */
  readonly variables: ReadonlyMap<string, VariableDoc>;
  /** `@VARIABLE`: read by one function rather than by the whole eclass. */
  readonly functionVariables: ReadonlyMap<string, VariableDoc>;
  readonly blocks: readonly DocBlock[];
  readonly problems: readonly DocProblem[];
}

export function parseEclassDocs(text: string, fileName: string): EclassDocs {
  const blocks = findDocBlocks(text);
  const problems = lazy(() => [...findDocProblems(blocks, fileName)]);
  const byName = <Doc>(kind: string, describe: (block: DocBlock) => Doc) =>
    new Map(blocks.filter((block) => block.kind === kind).map((block) => [block.tags[0].inline, describe(block)]));
  const header = blocks.find(({ kind }) => kind === "ECLASS");
  return {
    header: header && describeHeader(header),
    functions: byName("FUNCTION", describeFunction),
    variables: byName("ECLASS_VARIABLE", describeVariable),
    functionVariables: byName("VARIABLE", describeVariable),
    blocks,
    get problems() {
      return problems();
    },
  };
}

/** Text in the wrong place is a problem to report, but still worth showing. */
function textOf(block: DocBlock, tagName: string): string | undefined {
  const tag = block.tags.find(({ name }) => name === tagName);
  return tag && [...(tag.inline === "" ? [] : [tag.inline]), ...tag.below].join("\n").trimEnd();
}

function has(block: DocBlock, tagName: string): boolean {
  return block.tags.some(({ name }) => name === tagName);
}

function describe(block: DocBlock): Documented {
  const replacement = textOf(block, "DEPRECATED");
  return {
    name: block.tags[0].inline,
    nameSpan: block.tags[0].inlineSpan,
    block,
    description: textOf(block, "DESCRIPTION") ?? "",
    isInternal: has(block, "INTERNAL"),
    deprecated:
      replacement === undefined ? undefined : { replacement: /^(none)?$/i.test(replacement) ? undefined : replacement },
  };
}

function describeHeader(block: DocBlock): EclassHeaderDoc {
  const listOf = (tagName: string) => wordsOf(block.tags.find(({ name }) => name === tagName)?.inline);
  return {
    ...describe(block),
    blurb: textOf(block, "BLURB") ?? "",
    example: textOf(block, "EXAMPLE") ?? "",
    maintainers: textOf(block, "MAINTAINER")?.split("\n").filter(Boolean) ?? [],
    supportedEapis: listOf("SUPPORTED_EAPIS"),
    provides: listOf("PROVIDES"),
  };
}

function describeFunction(block: DocBlock): FunctionDoc {
  return { ...describe(block), usage: textOf(block, "USAGE"), returns: textOf(block, "RETURN") };
}

function describeVariable(block: DocBlock): VariableDoc {
  const line = block.nextLine.trim();
  const [, name, value] =
    /^: "?\$\{(\w+):?=(.*)\}"?$/.exec(line) ?? /^(?:export |readonly )?(\w+)=(.*)$/.exec(line) ?? [];
  // A value that goes on in the next line would be shown cut off.
  const isWhole = value !== undefined && value.split('"').length % 2 === 1 && !/^\([^)]*$/.test(value);
  return {
    ...describe(block),
    isRequired: has(block, "REQUIRED"),
    isPreInherit: has(block, "PRE_INHERIT"),
    isUserVariable: has(block, "USER_VARIABLE"),
    isOutputVariable: has(block, "OUTPUT_VARIABLE"),
    defaultValue: name === block.tags[0].inline && isWhole ? value : undefined,
  };
}
