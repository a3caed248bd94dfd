import type { Analysis } from "../../../analysis/model";
import { eclassesOffering } from "../../../checks/source/eclasses/offerings";
import { getOrCompute, memoize } from "../../../base/lazy";
import { findCommand } from "../../../pms/commands";
import { LATEST_EAPI } from "../../../pms/eapi";
import { findVariable, scopeIn } from "../../../pms/variables";
import type { Eclass } from "../../../repository/eclass";
import { PROGRAMS } from "../../../shell/common-words";
import type { FunctionDefinition, Syntax } from "../../../shell/syntax-model";
import { functionBlockOf } from "../eclass-blocks";

/** What an eclass function does, itself or through those that it calls. */
export interface GlobalUse {
  /** It surely runs a program, asks for the phase, or uses what only a phase has. */
  readonly needsPhase: boolean;
  /** It sets a global variable or defines a function, so it is of use as a statement. */
  readonly declares: boolean;
}

const MAX_CALL_DEPTH = 3;
const NOTHING: GlobalUse = { needsPhase: false, declares: false };

/** With whether it holds for every file, as it does unless several eclasses offer a name. */
interface Judged extends GlobalUse {
  readonly isGeneral: boolean;
}

/** By the eclasses that offer a name, a list that is replaced when any eclass changes, and then by depth. */
const generalUses = memoize<readonly Eclass[], Map<number, Judged>>(() => new Map());

export function globalUseOf(analysis: Analysis, name: string, depth = 0): Judged {
  const offering = eclassesOffering(analysis, name);
  const eclass = offering.find((candidate) => analysis.evaluation.eclasses.includes(candidate)) ?? offering[0];
  if (!eclass) return { ...NOTHING, isGeneral: true };
  const known = generalUses(offering).get(depth);
  if (known) return known;
  const body = bodyOf(eclass, name);
  const callees = (body && depth < MAX_CALL_DEPTH ? [...body.calls] : []).map(([callee, isCertain]) => ({
    ...globalUseOf(analysis, callee, depth + 1),
    isCertain,
  }));
  const use = {
    needsPhase: body?.needsPhase || callees.some(({ needsPhase, isCertain }) => needsPhase && isCertain),
    declares: body?.declares || callees.some(({ declares }) => declares),
    isGeneral: offering.length === 1 && callees.every(({ isGeneral }) => isGeneral),
  };
  if (use.isGeneral) generalUses(offering).set(depth, use);
  return use;
}

/** Those that are surely parsed by themselves. */
export const plainFunctionsOf = memoize(({ source }: Eclass) =>
  Array.from(source.text.matchAll(/^([\w.+-]+)\(\) \{$/gm), ([, name = ""]) => name),
);

const knownBodies = memoize<Eclass, Map<string, { body: Body | undefined }>>(() => new Map());

/** Completion asks about functions all over the repository, so only this much is kept of each. */
export function bodyOf(eclass: Eclass, name: string): Body | undefined {
  const find = (): Body | undefined => {
    const block = functionBlockOf(eclass, name);
    return block && bodiesIn(block.syntax).get(name);
  };
  return getOrCompute(knownBodies(eclass), name, () => ({ body: find() })).body;
}

interface Body {
  needsPhase: boolean;
  declares: boolean;
  /** From a command to whether it runs under no condition. */
  readonly calls: Map<string, boolean>;
  readonly locals: Set<string>;
}

const bodiesIn = memoize((syntax: Syntax): ReadonlyMap<string, Body> => {
  const bodies = new Map<string, Body>(
    syntax.functions.map(({ name }) => [name, { ...NOTHING, calls: new Map(), locals: new Set() }]),
  );
  function forEachIn<Item extends { readonly inFunction: FunctionDefinition | undefined }>(
    items: readonly Item[],
    visit: (item: Item, body: Body) => void,
  ): void {
    for (const item of items) {
      const body = item.inFunction && bodies.get(item.inFunction.name);
      if (body) visit(item, body);
    }
  }
  forEachIn(syntax.functions, (_, body) => (body.declares = true));
  forEachIn(syntax.assignments, ({ name, kind }, body) => {
    if (kind === "local") body.locals.add(name);
    // The toolchain's variables belong to a build.
    const isForBuild = kind === "export" || kind === "prefix" || name.endsWith("FLAGS");
    body.declares ||= /^[A-Z]/.test(name) && !isForBuild && !body.locals.has(name);
  });
  forEachIn(syntax.commands, ({ name, isConditional }, body) => {
    if (name === undefined) return;
    const builtin = findCommand(name);
    if (!builtin) body.calls.set(name, body.calls.get(name) === true || !isConditional);
    body.needsPhase ||= !isConditional && (builtin ? !builtin.scope.includes("global") : PROGRAMS.includes(name));
  });
  forEachIn(syntax.references, ({ name, isConditional }, body) => {
    const variable = isConditional || body.locals.has(name) ? undefined : findVariable(name);
    body.needsPhase ||= variable !== undefined && !scopeIn(LATEST_EAPI, variable).includes("global");
  });
  return bodies;
});
