import { checkArrayLength, spend } from "./budget";
import { DEFAULT_OPTIONS } from "./option-names";
import { EVER_CHANGING, INITIAL_VALUES, providedContent } from "./provided-variables";
import { loseTrack, reportError, type Shell } from "./state";
import {
  concat,
  EMPTY,
  isOpenEnded,
  isSurelyNonEmpty,
  plain,
  slice,
  SPACE,
  UNKNOWN,
  UNKNOWN_FIELDS,
  type Site,
  type Value,
} from "./value";

/** An indexed array is sparse. Undefined is declared but unset. */
export type Content = Value | (Value | undefined)[] | Map<string, Value> | undefined;

export interface Variable {
  content: Content;
  /** Not even whether it is set, or is an array, is known. */
  isUnknown: boolean;
  /** Letters as `declare` takes them, but for `a` and `A`. */
  attributes: string;
  /** It has not been assigned, which tells `declare -a a` from `a=()`. */
  isOnlyDeclared: boolean;
  /** Set if it lasts for one command. It tells the binding from others of the same name. */
  temporary: symbol | undefined;
  assignedAt: Site | undefined;
  /** The depth of the frame that it is local to; zero if global. */
  readonly depth: number;
  /** The doubt under which it was made. Only deeper doubt makes an assignment uncertain. */
  readonly doubt: number;
  readonly shadowed: Variable | undefined;
  /** The subshell that may change it in place, known by its undo log. */
  readonly owner: Shell["undoLog"];
}

const MAX_NAME_REFERENCES = 8;

/** A spread would give the copy another shape in V8, which slows down every place that reads a variable. */
export function copyVariable(variable: Readonly<Variable>, owner: Variable["owner"]): Variable {
  const { content, isUnknown, attributes, isOnlyDeclared, temporary, assignedAt, depth, doubt, shadowed } = variable;
  return {
    content: copyOf(content),
    isUnknown,
    attributes,
    isOnlyDeclared,
    temporary,
    assignedAt,
    depth,
    doubt,
    shadowed,
    owner,
  };
}

function bind(shell: Shell, name: string, variable: Variable | undefined): void {
  shell.undoLog?.push({ name, variable: shell.variables.get(name) });
  if (variable) shell.variables.set(name, variable);
  else shell.variables.delete(name);
}

function create(shell: Shell, name: string, depth: number, shadowed?: Variable): Variable {
  const initial = depth === 0 ? INITIAL_VALUES.get(name) : undefined;
  const variable: Variable = {
    content: initial,
    isUnknown: initial ? initial.isUnknown : depth === 0 && shell.surroundings.isUnsetUnknown(name),
    attributes: "",
    isOnlyDeclared: true,
    temporary: undefined,
    assignedAt: undefined,
    depth,
    doubt: depth === 0 ? 0 : shell.doubt,
    shadowed,
    owner: shell.undoLog,
  };
  bind(shell, name, variable);
  return variable;
}

export function isScalar(content: Content): content is Value {
  return content !== undefined && !Array.isArray(content) && !(content instanceof Map);
}

export function isNameReference(variable: Readonly<Variable> | undefined): boolean {
  return variable !== undefined && variable.attributes !== "" && variable.attributes.includes("n");
}

/** What `name` stands for through `declare -n`: a name, perhaps with a subscript. Undefined when that is unknown. */
export function targetOf(shell: Shell, name: string): string | undefined {
  let target = name;
  for (let hops = 0; hops <= MAX_NAME_REFERENCES; hops++) {
    const variable = shell.variables.get(target);
    if (!isNameReference(variable) || !isScalar(variable?.content)) return target;
    if (variable.isUnknown) break;
    target = variable.content.text;
  }
  return undefined;
}

/** Changes the name reference itself. */
export function pointReference(shell: Shell, name: string, target: Value): void {
  const variable = ownVariable(shell, name);
  variable.content = target;
  variable.isUnknown = false;
  if (target.isUnknown || isInDoubt(shell, variable)) forget(variable);
}

export const UNKNOWN_VARIABLE: Readonly<Variable> = {
  content: UNKNOWN,
  isUnknown: true,
  attributes: "",
  isOnlyDeclared: false,
  temporary: undefined,
  assignedAt: undefined,
  depth: 0,
  doubt: 0,
  shadowed: undefined,
  owner: undefined,
};

export function findVariable(shell: Shell, name: string): Readonly<Variable> | undefined {
  const variable = shell.variables.get(name);
  if (!variable) {
    const content = providedContent(shell, name);
    if (content && content !== UNKNOWN)
      return Object.assign(copyVariable(UNKNOWN_VARIABLE, undefined), { content, isUnknown: false });
    return content || shell.surroundings.isUnsetUnknown(name) ? UNKNOWN_VARIABLE : undefined;
  }
  if (!isNameReference(variable)) return variable;
  const target = targetOf(shell, name);
  if (target === name) return variable;
  return target === undefined || target.includes("[") ? UNKNOWN_VARIABLE : findVariable(shell, target);
}

/** The variable itself, not what it refers to, made safe to change. */
export function ownVariable(shell: Shell, name: string): Variable {
  const variable = shell.variables.get(name);
  if (!variable) return create(shell, name, 0);
  if (variable.owner === shell.undoLog) return variable;
  const copy = copyVariable(variable, shell.undoLog);
  const copied = copy.content;
  spend(shell, Array.isArray(copied) ? copied.length / 64 : copied instanceof Map ? copied.size / 8 : 0);
  bind(shell, name, copy);
  return copy;
}

/** The variable that an assignment to `name` changes; undefined, with an error, if it is read-only. */
export function assignableVariable(shell: Shell, name: string): Variable | undefined {
  const target = targetOf(shell, name);
  if (target === undefined) return void changeUnknownTarget(shell, name);
  if (target.endsWith("]")) return void reportError(shell, `${target} is not a valid name`);
  if (EVER_CHANGING.has(target) && !shell.variables.has(target)) return undefined;
  const variable = ownVariable(shell, target);
  if (variable.attributes.includes("r")) {
    reportError(shell, `${name} is read-only`);
    return undefined;
  }
  if (shell.options !== DEFAULT_OPTIONS && shell.options.has("allexport") && !variable.attributes.includes("x"))
    variable.attributes += "x";
  variable.assignedAt = shell.site;
  variable.isOnlyDeclared = false;
  return variable;
}

/** A local reference to its own name reaches the global of that name. Another unknown one may reach anything. */
function changeUnknownTarget(shell: Shell, name: string): void {
  const reference = shell.variables.get(name);
  if (reference && reference.depth > 0 && scalarOf(reference)?.text === name)
    withGlobal(shell, name, () => forget(ownVariable(shell, name)));
  else if (shell.undoLog) loseTrack(shell);
  else shell.surroundings.onUnseenCode();
}

export function isInDoubt(shell: Shell, variable: Readonly<Variable>): boolean {
  return shell.doubt > variable.doubt;
}

export function forget(variable: Variable): void {
  variable.isUnknown = true;
  variable.content = variable.content instanceof Map ? new Map() : UNKNOWN;
}

/** With `inherits`, it starts as a copy of the variable that it hides. */
export function declareLocal(shell: Shell, name: string, inherits = false): Variable {
  const { frame } = shell;
  const existing = shell.variables.get(name);
  if (existing?.depth === frame.depth && !existing.temporary) return ownVariable(shell, name);
  // After `a=1 eval 'local a'`, which of the two outlives the other depends on how bash stacks them.
  if (existing?.depth === frame.depth) loseTrack(shell);
  (frame.locals ??= []).push(name);
  const variable = create(shell, name, frame.depth, existing);
  if (existing && (inherits || existing.temporary)) inherit(variable, existing);
  else if (existing?.attributes.includes("x")) variable.attributes = "x";
  return variable;
}

function inherit(variable: Variable, { content, isUnknown, isOnlyDeclared, attributes }: Readonly<Variable>): void {
  Object.assign(variable, {
    content: copyOf(content),
    isUnknown,
    isOnlyDeclared,
    attributes: attributes.replace("n", ""),
  });
}

function copyOf(content: Content): Content {
  return Array.isArray(content) ? content.slice() : content instanceof Map ? new Map(content) : content;
}

/** Hides a variable behind an exported one until the returned function is called. */
export function bindTemporary(shell: Shell, reference: string, keepsValue: boolean): () => void {
  const name = targetOf(shell, reference) ?? reference;
  const [hidden, visible] = [shell.variables.get(name), findVariable(shell, name)];
  const temporary = Symbol(name);
  bind(shell, name, {
    content: keepsValue ? scalarOf(visible) : undefined,
    isUnknown: false,
    attributes: `x${hidden?.attributes.replace(keepsValue ? /[nx]/g : /[^r]/g, "") ?? ""}`,
    isOnlyDeclared: false,
    temporary,
    assignedAt: undefined,
    depth: shell.frame.depth,
    doubt: shell.doubt,
    shadowed: hidden,
    owner: shell.undoLog,
  });
  const without = (variable: Variable | undefined): Variable | undefined => {
    if (!variable || variable.temporary === temporary) return variable?.shadowed;
    const shadowed = without(variable.shadowed);
    return shadowed === variable.shadowed ? variable : { ...variable, shadowed };
  };
  return () => bind(shell, name, without(shell.variables.get(name)));
}

/** `a=1 export a` keeps the value. */
export function makePermanent(shell: Shell, name: string): void {
  const variable = shell.variables.get(name);
  if (!variable?.temporary) return;
  bind(shell, name, variable.shadowed);
  writeScalar(shell, name, scalarOf(variable) ?? EMPTY);
  ownVariable(shell, name).attributes += "x";
}

export function dropLocals(shell: Shell): void {
  const { locals } = shell.frame;
  if (!locals) return;
  for (const name of locals) {
    const variable = shell.variables.get(name);
    if (variable?.depth === shell.frame.depth) bind(shell, name, variable.shadowed);
  }
}

/** Runs with the locals called `name` out of the way, as `declare -g` needs. */
export function withGlobal(shell: Shell, name: string, run: () => void): void {
  const local = shell.variables.get(name);
  if (!local || local.depth === 0) return run();
  bind(shell, name, local.shadowed);
  withGlobal(shell, name, run);
  bind(shell, name, { ...local, shadowed: shell.variables.get(name) });
}

/** Unsets the variable itself, not what it refers to. False if it is read-only. */
export function unsetVariable(shell: Shell, name: string): boolean {
  const variable = shell.variables.get(name);
  if (variable?.attributes.includes("r")) return false;
  const mayLookSet = INITIAL_VALUES.has(name) || shell.surroundings.isUnsetUnknown(name);
  if (variable && isInDoubt(shell, variable)) {
    forget(ownVariable(shell, name));
  } else if (variable && variable.depth > 0 && variable.depth === shell.frame.depth && !variable.temporary) {
    create(shell, name, variable.depth, variable.shadowed);
  } else if (!variable?.shadowed && shell.doubt === 0 && mayLookSet) {
    Object.assign(create(shell, name, 0), { content: undefined, isUnknown: false });
  } else if (variable?.shadowed?.temporary && !variable.temporary) {
    forget(ownVariable(shell, name));
  } else if (variable) {
    bind(shell, name, variable.shadowed);
  }
  return true;
}

/** What `$name` gives. Undefined if unset. */
export function scalarOf(variable: Readonly<Variable> | undefined): Value | undefined {
  if (!variable) return undefined;
  const { content } = variable;
  const value = Array.isArray(content) ? content[0] : content instanceof Map ? content.get("0") : content;
  return variable.isUnknown && !value?.isUnknown ? UNKNOWN : value;
}

export function readScalar(shell: Shell, name: string): Value | undefined {
  return ordinaryScalar(shell, name) ?? scalarOf(findVariable(shell, name));
}

/** At most it is exported, so nothing stands between it and its content. Nearly all variables are so. */
export function isOrdinary({ attributes }: Readonly<Variable>): boolean {
  return attributes === "" || attributes === "x";
}

/** The value of an ordinary variable that holds a string, which takes one lookup. Undefined for any other. */
export function ordinaryScalar(shell: Shell, name: string): Value | undefined {
  const variable = shell.variables.get(name);
  if (variable === undefined || variable.isUnknown || !isOrdinary(variable)) return undefined;
  return isScalar(variable.content) ? variable.content : undefined;
}

/** As `assignableVariable` with fewer lookups. Undefined, with nothing changed, unless the variable is ordinary. */
export function assignableIfOrdinary(shell: Shell, name: string): Variable | undefined {
  const found = shell.variables.get(name);
  if (found ? !isOrdinary(found) : EVER_CHANGING.has(name)) return undefined;
  if (shell.options !== DEFAULT_OPTIONS && shell.options.has("allexport")) return undefined;
  const variable = !found ? create(shell, name, 0) : found.owner === shell.undoLog ? found : ownVariable(shell, name);
  variable.assignedAt = shell.site;
  variable.isOnlyDeclared = false;
  return variable;
}

export function writeScalar(shell: Shell, name: string, value: Value): void {
  const variable = assignableIfOrdinary(shell, name) ?? assignableVariable(shell, name);
  if (variable) storeScalar(shell, variable, value, false);
}

export function storeScalar(shell: Shell, variable: Variable, value: Value, appends: boolean): void {
  const { content } = variable;
  if (Array.isArray(content)) return storeElement(shell, variable, 0, value, appends);
  if (content instanceof Map) return storeElement(shell, variable, "0", value, appends);
  if (!isInDoubt(shell, variable)) {
    variable.content = appends ? concat(scalarOf(variable) ?? EMPTY, value) : value;
    variable.isUnknown = false;
  } else if (appends && content) {
    // The words so far stay known, and stay whole if the addition would start a new one.
    variable.content = concat(
      /^\s/.test(value.text) && isSurelyNonEmpty(content) ? concat(content, SPACE) : content,
      UNKNOWN,
    );
  } else if (content && isSurelyNonEmpty(content) && value.text.startsWith(`${content.text} `)) {
    // `a="$a b"` appends too.
    storeScalar(shell, variable, slice(value, content.text.length), true);
  } else {
    forget(variable);
  }
}

/** An undefined key is unknown; an undefined value removes the element. */
export function storeElement(
  shell: Shell,
  variable: Variable,
  key: string | number | undefined,
  value: Value | undefined,
  appends = false,
): void {
  if (key === undefined || variable.isUnknown) return forget(variable);
  if (isInDoubt(shell, variable)) return storeElementInDoubt(variable, key, value);
  const updated = appends && value ? concat(elementOf(variable, key) ?? EMPTY, value) : value;
  if (variable.content instanceof Map) {
    if (key === "" && updated) return reportError(shell, "an empty key is a bad array subscript");
    if (updated) variable.content.set(String(key), updated);
    else variable.content.delete(String(key));
    return checkArrayLength(variable.content.size);
  }
  const items = indexedItems(variable);
  const index = Number(key) < 0 ? items.length + Number(key) : Number(key);
  if (index < 0) return reportError(shell, `bad array subscript ${key}`);
  if (index < items.length && itemAt(items, index) === UNKNOWN && items.some((item) => item && isOpenEnded(item)))
    return forget(variable);
  checkArrayLength(index);
  spend(shell, Math.max(index - items.length, 0) / 64);
  items[index] = updated;
  while (items.length > 0 && items[items.length - 1] === undefined) items.pop();
}

/** Changing an item leaves the others as they are. After adding or removing one, not even their number is known. */
function storeElementInDoubt(variable: Variable, key: string | number, value: Value | undefined): void {
  const items = variable.content;
  const index = Number(key);
  if (!value || !Array.isArray(items) || !items[index] || items.some((item) => item && isOpenEnded(item)))
    return forget(variable);
  items[index] = UNKNOWN;
}

/** Turns a scalar into an indexed array if it is not one yet. */
export function indexedItems(variable: Variable): (Value | undefined)[] {
  const { content } = variable;
  if (Array.isArray(content)) return content;
  return (variable.content = isScalar(content) ? [content] : []);
}

export function elementOf(variable: Readonly<Variable>, key: string | number): Value | undefined {
  const { content } = variable;
  if (variable.isUnknown) return UNKNOWN;
  if (content instanceof Map) return content.get(String(key));
  return itemAt(Array.isArray(content) ? content : [content], Number(key));
}

/** Negative counts from the end. An item that stands for any number of items displaces the others. */
export function itemAt(items: readonly (Value | undefined)[], index: number): Value | undefined {
  const end = index < 0 ? items.length : Math.min(index + 1, items.length);
  for (let passed = index < 0 ? Math.max(items.length + index, 0) : 0; passed < end; passed++) {
    const item = items[passed];
    if (item && isOpenEnded(item)) return UNKNOWN;
  }
  return items.at(index);
}

export function keysOf(variable: Readonly<Variable> | undefined): readonly Value[] {
  if (variable?.isUnknown) return UNKNOWN_FIELDS;
  const content = variable?.content;
  if (content instanceof Map) return inBashOrder(content).map(plain);
  if (!Array.isArray(content)) return content ? [plain("0")] : [];
  if (content.some((item) => item && isOpenEnded(item))) return UNKNOWN_FIELDS;
  return content.flatMap((item, index) => (item ? [plain(String(index))] : []));
}

export function valuesOf(variable: Readonly<Variable> | undefined): readonly Value[] {
  if (variable?.isUnknown) return UNKNOWN_FIELDS;
  const content = variable?.content;
  if (content instanceof Map) return inBashOrder(content).map((key) => content.get(key) ?? EMPTY);
  return Array.isArray(content) ? content.filter((item) => item !== undefined) : content ? [content] : [];
}

/** Bash lists keys by the bucket of their FNV-1 hash, newest first within one. It shows in the order of SRC_URI. */
function inBashOrder(entries: ReadonlyMap<string, Value>): string[] {
  let buckets = 1024;
  while (entries.size > buckets * 2) buckets *= 4;
  const bucketOf = (key: string): number =>
    Buffer.from(key).reduce((hash, byte) => Math.imul(hash, 16777619) ^ ((byte << 24) >> 24), 2166136261) &
    (buckets - 1);
  return [...entries.keys()]
    .reverse()
    .map((key) => ({ key, bucket: bucketOf(key) }))
    .sort((left, right) => left.bucket - right.bucket)
    .map(({ key }) => key);
}

/** Replaces a variable with an unset one until the returned function is called. */
export function setAside(shell: Shell, name: string): () => void {
  const saved = shell.variables.get(name);
  bind(shell, name, {
    content: undefined,
    isUnknown: false,
    attributes: "",
    isOnlyDeclared: false,
    temporary: undefined,
    assignedAt: undefined,
    depth: 0,
    doubt: shell.doubt,
    shadowed: undefined,
    owner: shell.undoLog,
  });
  return () => bind(shell, name, saved);
}
