import type * as bash from "unbash";
import type { Analysis } from "../../analysis/model";
import { getOrCompute, memoize } from "../../base/lazy";
import { findCommand, FLAG_COMMANDS } from "../../pms/commands";
import type { Eclass } from "../../repository/eclass";
import type { FunctionDefinition, Syntax } from "../../shell/syntax-model";
import { literalOf } from "../../shell/words";
import { functionBlockOf, type Block } from "./eclass-blocks";
import { eclassesInScope } from "./eclass-items";

/** These run the command that their arguments name. */
const WRAPPERS =
  /^(?:nonfatal|edob?|command|builtin|exec|virtx|run_in_build_dir|cargo_env|\w+_foreach_\w+|\w+_for_best_\w+)$/;
const FIRST_PARAMETER = /^"?!?\$(?:[1@]|\{[1@]\})"?$/;
/** `meson_native_use_bool` reaches `usex` through two helpers. */
const MAX_HELPER_DEPTH = 3;

export interface Call {
  /** Undefined when it holds an expansion. */
  readonly name: string | undefined;
  readonly nameWord: bash.Word;
  readonly args: readonly bash.Word[];
}

export interface FoundFunction extends Block {
  readonly path: string;
  readonly definition: FunctionDefinition;
}

/** The command itself, then each one that it wraps: `nonfatal edo make` holds three calls. */
export function callsIn(command: bash.Command): Call[] {
  const calls: Call[] = [];
  let words = command.name ? [command.name, ...command.suffix.filter((item) => item.type === "Word")] : [];
  for (let nameWord = words[0]; nameWord; nameWord = words[0]) {
    const [name, args] = [literalOf(nameWord), words.slice(1)];
    calls.push({ name, nameWord, args });
    const wrapped = WRAPPERS.test(name ?? "") ? args.findIndex(({ text }) => !text.startsWith("-")) : -1;
    words = wrapped < 0 ? [] : args.slice(wrapped);
  }
  return calls;
}

const functionsByName = memoize(
  ({ functions }: Syntax) => new Map(functions.map((definition) => [definition.name, definition])),
);

function lookIn(path: string, block: Block | undefined, name: string): FoundFunction | undefined {
  const definition = block && functionsByName(block.syntax).get(name);
  return definition && { ...block, path, definition };
}

const knownBlocks = memoize<Eclass, Map<string, Block | undefined>>(() => new Map());

function knownBlockOf(eclass: Eclass, name: string): Block | undefined {
  return getOrCompute(knownBlocks(eclass), name, () => functionBlockOf(eclass, name));
}

/** As written in the file itself or in an eclass in scope, whether or not sourcing reached it. */
export function findFunction(analysis: Analysis, name: string): FoundFunction | undefined {
  const own = lookIn(analysis.source.path, { syntax: analysis.syntax.recovered, offset: 0 }, name);
  if (own) return own;
  const definer = analysis.evaluation.functions().get(name)?.eclass;
  const written = `${name}(`;
  const candidates = eclassesInScope(analysis).filter((eclass) =>
    definer === undefined
      ? eclass.docs.functions.has(name) || eclass.source.text.includes(written)
      : eclass.name === definer,
  );
  return candidates.map((eclass) => lookIn(eclass.path, knownBlockOf(eclass, name), name)).find(Boolean);
}

/** How a command treats its first argument, if that is one of the ebuild's USE flags. */
export interface FlagUse {
  /** Without a second argument it also prints the flag's name, as `use_with` does. */
  readonly printsName: boolean;
}

/** Read from the function's body, since a `<flag>` in its usage is as often a compiler's. */
export function flagUseOf(
  analysis: Analysis,
  name: string | undefined,
  callers: readonly string[] = [],
): FlagUse | undefined {
  if (name === undefined || callers.includes(name) || callers.length > MAX_HELPER_DEPTH) return undefined;
  if (findCommand(name))
    return FLAG_COMMANDS.includes(name) ? { printsName: /^(?:usev|use_\w+)$/.test(name) } : undefined;
  const { syntax, definition } = findFunction(analysis, name) ?? {};
  if (!syntax || !definition) return undefined;
  const copies = syntax.assignments
    .filter(
      ({ inFunction, node }) =>
        inFunction === definition && node?.value.type === "Word" && FIRST_PARAMETER.test(node.value.text),
    )
    .map((assignment) => assignment.name);
  const isFirstParameter = (text = "") =>
    FIRST_PARAMETER.test(text) || copies.includes(/^"?\$\{?(\w+)\}?"?$/.exec(text)?.[1] ?? "");
  for (const { inFunction, name: callee, args } of syntax.commands) {
    const inner =
      inFunction === definition && isFirstParameter(args[0]?.text) && flagUseOf(analysis, callee, [...callers, name]);
    if (!inner) continue;
    const body = syntax.text.slice(definition.node.pos, definition.node.end);
    return { printsName: /\$\{2:?-"?\$\{?1/.test(body) || (inner.printsName && args.length === 1) };
  }
  return undefined;
}
