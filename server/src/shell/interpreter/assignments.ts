import type * as bash from "unbash";
import { checkArrayLength, spend } from "./budget";
import { compileFields, compileString, compileWordString } from "./expansion";
import { assigned, keyOf, writeReference } from "./references";
import { reportError, type Shell, type Status, type Unit } from "./state";
import { expandBraces, expandTildes, splitKeyed, tokensOf } from "./tokens";
import { EMPTY, isOpenEnded, UNKNOWN, UNKNOWN_FIELDS, type Value } from "./value";
import {
  assignableVariable,
  bindTemporary,
  copyVariable,
  elementOf,
  findVariable,
  forget,
  indexedItems,
  isInDoubt,
  storeElement,
  writeScalar,
  type Variable,
} from "./variables";

/** An assignment whose right side is expanded. `local a=$a` needs the two steps apart. */
export interface PendingAssignment {
  readonly name: string;
  readonly isArray: boolean;
  /** The right side, unless it is an array. */
  readonly value: Value | undefined;
  readonly appends: boolean;
  readonly hasSubscript: boolean;
  store(): void;
}

/** `isAssociative` says that the array is about to be declared so. */
export type ExpandAssignment = (shell: Shell, isAssociative?: boolean) => PendingAssignment;

export interface ArrayEntry {
  readonly key?: Value;
  readonly value: Value;
  readonly appends?: boolean;
}

export function compileAssignment(unit: Unit, node: bash.Assignment): ExpandAssignment {
  const { name, index, value: right } = node;
  const appends = node.append === true;
  const hasSubscript = index !== undefined;
  if (right.type === "ArrayValue") {
    const elements = right.elements.map((element) => compileElement(unit, element));
    return (shell, isAssociative = findVariable(shell, name)?.content instanceof Map) => {
      const entries: ArrayEntry[] = [];
      for (const element of elements) element(shell, entries, isAssociative);
      const store = (): void =>
        hasSubscript
          ? reportError(shell, `cannot assign a list to an element of ${name}`)
          : writeArray(shell, name, entries, appends);
      return { name, isArray: true, value: undefined, appends, hasSubscript, store };
    };
  }
  const reference = { name, subscript: index && compileWordString(unit, index) };
  const expand = compileString(unit, expandTildes(tokensOf(right), true));
  return (shell) => {
    const value = expand(shell);
    const store = (): void => writeReference(shell, reference, value, appends);
    return { name, isArray: false, value, appends, hasSubscript, store };
  };
}

function compileElement(
  unit: Unit,
  word: bash.Word,
): (shell: Shell, entries: ArrayEntry[], isAssociative: boolean) => void {
  const keyed = word.text.startsWith("[") ? splitKeyed(tokensOf(word)) : undefined;
  if (keyed) {
    const [key, value] = [compileString(unit, keyed.key), compileString(unit, expandTildes(keyed.value, true))];
    // In an indexed array, bash expands the braces first and then sees no key.
    const hasBraces = expandBraces(keyed.value).length > 1;
    return (shell, entries, isAssociative) =>
      entries.push({
        key: hasBraces && !isAssociative ? UNKNOWN : key(shell),
        value: value(shell),
        appends: keyed.appends,
      });
  }
  const expand = compileFields(unit, word);
  return (shell, entries, isAssociative) => {
    const fields: Value[] = [];
    if (isAssociative) fields.push(compileWordString(unit, word)(shell));
    else expand(shell, fields);
    for (const value of fields) checkArrayLength(entries.push({ value }));
  };
}

/** Makes `run` see the assignments that stand before its command, as in `IFS=: read`. */
export function withTemporaryAssignments<Argument>(
  assignments: readonly ExpandAssignment[],
  run: (shell: Shell, argument: Argument) => Status,
): typeof run {
  if (assignments.length === 0) return run;
  return (shell, argument) => {
    const removals = assignments.map((assignment) => {
      const pending = assignment(shell);
      const remove = bindTemporary(shell, pending.name, pending.appends);
      if (pending.isArray || pending.hasSubscript) writeScalar(shell, pending.name, UNKNOWN);
      else pending.store();
      return remove;
    });
    const status = run(shell, argument);
    for (const remove of removals.reverse()) remove();
    return status;
  };
}

export function writeArray(shell: Shell, name: string, entries: readonly ArrayEntry[], appends: boolean): void {
  const variable = assignableVariable(shell, name);
  if (!variable) return;
  spend(shell, entries.length / 8);
  const isAssociative = variable.content instanceof Map;
  if (isInDoubt(shell, variable)) {
    // What it holds so far stays known.
    if (appends && !variable.isUnknown && !isAssociative) indexedItems(variable).push(...UNKNOWN_FIELDS);
    else forget(variable);
    return;
  }
  const before = isAssociative && !appends ? copyVariable(variable, variable.owner) : variable;
  if (!appends) {
    variable.content = isAssociative ? new Map() : [];
    variable.isUnknown = false;
  } else if (variable.isUnknown && !isAssociative) {
    variable.content = [...UNKNOWN_FIELDS];
    variable.isUnknown = false;
  }
  if (isAssociative) return storePairs(shell, variable, entries, before);
  let nextIndex = indexedItems(variable).length;
  for (const entry of entries) {
    const key = entry.key ? keyOf(shell, variable, entry.key) : nextIndex;
    const previous = entry.appends && key !== undefined ? elementOf(variable, key) : undefined;
    storeElement(
      shell,
      variable,
      key,
      isOpenEnded(entry.value) ? entry.value : assigned(shell, variable, entry.value, previous),
    );
    if (typeof key === "number") nextIndex = key < 0 ? indexedItems(variable).length + key + 1 : key + 1;
  }
}

/** `[key]+=value` adds to what `before` holds. Without brackets, keys and values stand in turn. */
function storePairs(shell: Shell, variable: Variable, entries: readonly ArrayEntry[], before: Variable): void {
  const hasKeys = entries[0]?.key !== undefined;
  if (entries.some(({ key }) => (key !== undefined) !== hasKeys)) return forget(variable);
  for (let position = 0; position < entries.length; position++) {
    const entry = entries[position];
    const key = keyOf(shell, variable, entry?.key ?? entry?.value ?? EMPTY);
    const value = (hasKeys ? entry : entries[++position])?.value ?? EMPTY;
    const previous = entry?.appends && key !== undefined ? elementOf(before, key) : undefined;
    if (key !== "") storeElement(shell, variable, key, assigned(shell, variable, value, previous));
  }
}
