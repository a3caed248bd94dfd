import type * as bash from "unbash";
import { checkArrayLength, spend } from "./budget";
import { compileFields, compileString, compileWordString } from "./expansion";
import { keyOf, writeReference } from "./references";
import type { Shell, Unit } from "./state";
import { splitKeyed, tokensOf } from "./tokens";
import { EMPTY, UNKNOWN_FIELDS, type Value } from "./value";
import { assignableVariable, forget, indexedItems, isInDoubt, storeElement } from "./variables";

/** An assignment whose right side is expanded. `local a=$a` needs the two steps apart. */
export interface PendingAssignment {
  readonly name: string;
  readonly isArray: boolean;
  /** The right side, unless it is an array. */
  readonly value: Value | undefined;
  store(): void;
}

export interface ArrayEntry {
  readonly key?: Value;
  readonly value: Value;
  readonly appends?: boolean;
}

export function compileAssignment(unit: Unit, node: bash.Assignment): (shell: Shell) => PendingAssignment {
  const { name, index, value: right } = node;
  const appends = node.append === true;
  if (right.type === "ArrayValue") {
    const elements = right.elements.map((element) => compileElement(unit, element));
    return (shell) => {
      const entries: ArrayEntry[] = [];
      for (const element of elements) element(shell, entries);
      return { name, isArray: true, value: undefined, store: () => writeArray(shell, name, entries, appends) };
    };
  }
  const reference = { name, subscript: index && compileWordString(unit, index) };
  const expand = compileWordString(unit, right);
  return (shell) => {
    const value = expand(shell);
    return { name, isArray: false, value, store: () => writeReference(shell, reference, value, appends) };
  };
}

function compileElement(unit: Unit, word: bash.Word): (shell: Shell, entries: ArrayEntry[]) => void {
  const keyed = word.text.startsWith("[") ? splitKeyed(tokensOf(word)) : undefined;
  if (keyed) {
    const [key, value] = [compileString(unit, keyed.key), compileString(unit, keyed.value)];
    return (shell, entries) => entries.push({ key: key(shell), value: value(shell), appends: keyed.appends });
  }
  const expand = compileFields(unit, word);
  return (shell, entries) => {
    const fields: Value[] = [];
    expand(shell, fields);
    for (const value of fields) checkArrayLength(entries.push({ value }));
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
  if (!appends) {
    variable.content = isAssociative ? new Map() : [];
    variable.isUnknown = false;
  } else if (variable.isUnknown && !isAssociative) {
    variable.content = [...UNKNOWN_FIELDS];
    variable.isUnknown = false;
  }
  let nextIndex = isAssociative ? 0 : indexedItems(variable).length;
  for (let position = 0; position < entries.length; position++) {
    let entry = entries[position];
    // Without brackets, an associative array takes keys and values in turn.
    if (isAssociative && !entry?.key) entry = { key: entry?.value, value: entries[++position]?.value ?? EMPTY };
    const key = entry?.key ? keyOf(shell, variable, entry.key) : nextIndex;
    storeElement(shell, variable, key, entry?.value, entry?.appends);
    if (typeof key === "number") nextIndex = key + 1;
  }
}
