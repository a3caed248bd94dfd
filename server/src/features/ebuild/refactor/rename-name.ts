import type { Analysis } from "../../../analysis/model";
import { replace } from "../../../changes/edits";
import { UserError } from "../../../base/errors";
import type { SpanEdit } from "../../../base/source-file";
import { allEclasses } from "../../../checks/source/eclasses/offerings";
import { findCommand } from "../../../pms/commands";
import { findVariable } from "../../../pms/variables";
import type { Eclass } from "../../../repository/eclass";
import type { VariableAssignment } from "../../../shell/syntax-model";
import { isVariableName } from "../../../shell/words";
import { callbacksOf, eclassesInScope, variableDocIn } from "../eclass-items";
import type { MentionOf } from "../mentions";
import { scopeOf } from "../scope";
import { mentionsOfKind, sameVariable } from "./occurrences";

const RESERVED_WORDS = /^(?:if|then|else|elif|fi|case|esac|for|select|while|until|do|done|in|function|time|coproc)$/;
const SHELL_VARIABLES =
  /^(?:IFS|PWD|OLDPWD|RANDOM|REPLY|SECONDS|LINENO|FUNCNAME|PIPESTATUS|OPT(?:ARG|IND)|E?UID|BASH\w*|LANG|LC_\w+|_)$/;

/** Those that see the file's names: for an eclass any other may, as an ebuild can inherit both. */
function neighboursOf(analysis: Analysis, name: string): Eclass[] {
  const eclasses = analysis.kind === "eclass" ? allEclasses(analysis.repository) : eclassesInScope(analysis);
  return eclasses.filter(({ path, source }) => path !== analysis.source.path && source.text.includes(name));
}

/** Why something outside the file goes by this function's name. */
function claimOnFunction(analysis: Analysis, name: string): string | undefined {
  if (scopeOf(name).length === 1) return "is run as a part of a phase";
  if (findCommand(name)) return "is a built-in";
  const eclass = neighboursOf(analysis, name).find(
    (other) =>
      other.syntax.callsOf(name).length > 0 ||
      other.syntax.functions.some((own) => own.name === name) ||
      callbacksOf(other).includes(name),
  );
  return eclass && `is used by ${eclass.name}.eclass`;
}

function claimOnVariable(analysis: Analysis, name: string): string | undefined {
  if (findVariable(name) || SHELL_VARIABLES.test(name)) return "is a built-in";
  const eclass = neighboursOf(analysis, name).find(({ docs, syntax }) => {
    const isItsOwnLocal = syntax.assignmentsOf(name).some(({ kind }) => kind === "local" || kind === "loop");
    const isMentioned =
      syntax.assignmentsOf(name).length > 0 || syntax.references.some((reference) => reference.name === name);
    return variableDocIn(docs, name) ?? (isMentioned && !isItsOwnLocal);
  });
  return eclass && `is used by ${eclass.name}.eclass`;
}

function claimOfEbuilds(analysis: Analysis, name: string): string | undefined {
  const { docs } = analysis.ownEclass ?? {};
  const isInternal =
    name.startsWith("_") || (docs && (docs.functions.get(name) ?? variableDocIn(docs, name))?.isInternal);
  return docs && !isInternal ? "is a part of the eclass's interface" : undefined;
}

function refuseIf(name: string, claim: string | false | undefined): void {
  if (claim) throw new UserError(`${name} ${claim}, so it cannot be renamed here.`);
}

export function checkFunctionIsOwn(analysis: Analysis, name: string): void {
  const definition = analysis.syntax.functions.find((own) => own.name === name);
  refuseIf(name, !definition && "is not defined in this file");
  refuseIf(
    name,
    claimOnFunction(analysis, name) ?? (definition?.inFunction ? undefined : claimOfEbuilds(analysis, name)),
  );
}

export function checkVariableIsOwn(analysis: Analysis, mention: MentionOf<"variable">): void {
  const { syntax, evaluation } = analysis;
  const { name } = mention;
  const { mentions, isGlobal } = sameVariable(analysis, mention);
  const isAmongThem = ({ nameSpan }: { nameSpan: { pos: number } }) =>
    mentions.some(({ span }) => span.pos === nameSpan.pos);
  const assignments = syntax.assignmentsOf(name).filter(isAmongThem);
  const isRead = syntax.references.some((reference) => reference.name === name && isAmongThem(reference));
  const isExported = ({ kind, nameSpan }: VariableAssignment) =>
    kind === "export" ||
    kind === "prefix" ||
    syntax
      .nodesAt(nameSpan.pos)
      .findLast((node) => node.type === "Command")
      ?.args.some(({ text }) => /^-\w*x/.test(text));
  refuseIf(name, claimOnVariable(analysis, name) ?? (isGlobal && claimOfEbuilds(analysis, name)));
  refuseIf(name, mentions.length === syntax.references.filter(isAmongThem).length && "is not set in this file");
  refuseIf(name, assignments.some(isExported) && "is exported to programs");
  refuseIf(name, !isRead && !evaluation.isComplete && "may be read by an eclass that is missing");
}

function checkIsFree(newName: string, claim: string | false | undefined): void {
  if (claim) throw new UserError(`Choose another name: ${newName} ${claim}.`);
}

export function renameFunction(analysis: Analysis, name: string, newName: string): SpanEdit[] {
  checkIsFree(
    `'${newName}'`,
    (!/^[A-Za-z_][\w.+-]*$/.test(newName) || RESERVED_WORDS.test(newName)) && "is not a valid function name",
  );
  checkIsFree(
    newName,
    mentionsOfKind(analysis, "function", newName).length > 0
      ? "is already used in this file"
      : claimOnFunction(analysis, newName),
  );
  return mentionsOfKind(analysis, "function", name).map(({ span }) => replace(span, newName));
}

export function renameVariable(analysis: Analysis, mention: MentionOf<"variable">, newName: string): SpanEdit[] {
  checkIsFree(`'${newName}'`, !isVariableName(newName) && "is not a valid variable name");
  const { mentions, isGlobal } = sameVariable(analysis, mention);
  const rivals = isGlobal
    ? mentionsOfKind(analysis, "variable", newName)
    : [...new Set(mentions.map(({ inFunction }) => inFunction))].flatMap(
        (inFunction) => sameVariable(analysis, { name: newName, inFunction }).mentions,
      );
  checkIsFree(newName, rivals.length > 0 ? "is already used in this file" : claimOnVariable(analysis, newName));
  return mentions.map(({ span }) => replace(span, newName));
}
