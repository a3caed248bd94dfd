import type { Analysis } from "../../../analysis/model";
import { lineAt } from "../../../base/positions";
import { findCommand, type BuiltinCommand } from "../../../pms/commands";
import { existsIn, LATEST_EAPI } from "../../../pms/eapi";
import { findPhase, phaseOfHook, type Phase } from "../../../pms/phases";
import { escapeMarkdown, inlineCode, markdownTable } from "../../markdown";
import { findFunction, type FoundFunction } from "../calls";
import { callbacksOf, eclassesInScope, findFunctionDoc } from "../eclass-items";
import { scopeOf } from "../scope";
import {
  availabilityNote,
  deprecationNote,
  ebuildCode,
  eclassText,
  originNote,
  referenceLink,
  type Paragraphs,
} from "./documentation";

export interface FunctionHelp {
  /** The arguments; undefined when they are not documented. */
  readonly usage?: string | undefined;
  readonly paragraphs: Paragraphs;
}

/** The built-in of that name, unless the file has its own function or the EAPI leaves the name to an eclass. */
export function builtinCalled(analysis: Analysis, name: string): BuiltinCommand | undefined {
  const builtin = findCommand(name);
  if (!builtin || analysis.syntax.recovered.functions.some((definition) => definition.name === name)) return undefined;
  return existsIn(analysis.eapi ?? LATEST_EAPI, builtin.lifetime) || !findFunctionDoc(analysis, name)
    ? builtin
    : undefined;
}

export function helpOfFunction(analysis: Analysis, name: string, eclass?: string): FunctionHelp | undefined {
  const phase = findPhase(name);
  if (phase)
    return {
      paragraphs: [
        availabilityNote(analysis, phase),
        phase.help,
        supplierNote(analysis, phase),
        referenceLink(phase.link),
      ],
    };
  const builtin = builtinCalled(analysis, name);
  if (builtin) {
    const phases = name === "inherit" ? phaseTable(analysis) : undefined;
    return {
      usage: builtin.usage,
      paragraphs: [availabilityNote(analysis, builtin), builtin.help, phases, referenceLink(builtin.link)],
    };
  }
  const found = findFunction(analysis, name);
  const item = findFunctionDoc(analysis, name, eclass);
  if (item && (!found || found.path === item.path)) {
    const { doc } = item;
    const returns = doc.returns && `Returns: ${escapeMarkdown(doc.returns)}`;
    return {
      usage: doc.usage,
      paragraphs: [originNote(item), deprecationNote(doc), eclassText(doc.description), returns],
    };
  }
  const role = roleNote(analysis, name);
  if (!found) return role === undefined ? undefined : { paragraphs: [role] };
  const definer = eclassesInScope(analysis).find(({ path }) => path === found.path && path !== analysis.source.path);
  const paragraphs = [role, definer && `${escapeMarkdown(definer.name)}.eclass · undocumented`, commentAbove(found)];
  return paragraphs.some(Boolean) ? { paragraphs } : undefined;
}

export function describeFunction(analysis: Analysis, name: string, eclass?: string): Paragraphs {
  const help = helpOfFunction(analysis, name, eclass);
  return help ? [ebuildCode(help.usage ? `${name} ${help.usage}` : name), ...help.paragraphs] : [];
}

function supplierNote(analysis: Analysis, { name, byDefault }: Phase): string | undefined {
  if (analysis.kind === "eclass") return undefined;
  const exported = analysis.evaluation.exportedPhases.get(name);
  const isOwn = analysis.syntax.recovered.functions.some((definition) => definition.name === name);
  if (exported === undefined) {
    if (!analysis.evaluation.isComplete || !byDefault) return undefined;
    return isOwn ? `This replaces the default, which ${byDefault}.` : `The default ${byDefault}.`;
  }
  const supplier = `${inlineCode(exported)} of ${escapeMarkdown(exported.slice(0, -name.length - 1))}.eclass`;
  return isOwn ? `This replaces ${supplier}.` : `It is ${supplier}.`;
}

function phaseTable({ evaluation, eapi = LATEST_EAPI, kind }: Analysis): string | undefined {
  const rows = eapi.phases.flatMap((phase) => {
    const defined = evaluation.functions().get(phase);
    const supplier = defined?.eclass ? `${escapeMarkdown(defined.eclass)}.eclass` : `this ${kind}`;
    return defined ? [[inlineCode(phase), supplier]] : [];
  });
  return rows.length > 0 ? markdownTable([["Phase", "Supplied by"], ...rows]) : undefined;
}

/** For a function that something else calls by name. */
function roleNote(analysis: Analysis, name: string): string | undefined {
  const hooked = analysis.repository?.dialect.phaseHookPrefixes.length ? phaseOfHook(name) : undefined;
  if (hooked)
    return `Portage runs it ${name.startsWith("pre_") ? "before" : "after"} ${inlineCode(hooked.name)}, whoever supplies that phase.`;
  const caller = eclassesInScope(analysis).find((eclass) => callbacksOf(eclass).includes(name));
  if (!caller) return undefined;
  const [phase, ...others] = scopeOf(name);
  const standard = `${caller.name}_${name}`;
  const during = others.length === 0 && phase ? ` during ${inlineCode(phase)}` : "";
  const instead = analysis.evaluation.definesFunction(standard) ? `, instead of ${inlineCode(standard)}` : "";
  return `${escapeMarkdown(caller.name)}.eclass calls it${during}${instead}.`;
}

function commentAbove({ syntax: { text }, definition }: FoundFunction): string {
  const lines: string[] = [];
  for (let { pos } = lineAt(text, definition.node.pos); pos > 0;) {
    const line = lineAt(text, pos - 1);
    const comment = /^\s*# ?(.*)/.exec(text.slice(line.pos, line.end))?.[1];
    if (comment === undefined) break;
    lines.push(comment);
    pos = line.pos;
  }
  return eclassText(lines.reverse().join("\n"));
}
