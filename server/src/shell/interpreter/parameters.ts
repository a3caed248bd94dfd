import type * as bash from "unbash";
import { lazy } from "../../base/lazy";
import { isVariableName } from "../words";
import { compileArithmetic, numberValue } from "./arithmetic";
import { spend, spendOnText } from "./budget";
import { describeParameter } from "./descriptions";
import { compileTokens, compileWordString, type Emit, type Expand } from "./expansion";
import { characterCount, countsBytes } from "./locale";
import {
  countOf,
  parseAssignable,
  parseReference,
  readReference,
  readRequired,
  throughNameReference,
  writeReference,
  type Reading,
  type Reference,
} from "./references";
import { runInDoubt } from "./scopes";
import { joinList, StringSink, type Sink, type ValueList } from "./sinks";
import { noteExpansion, reportError, siteOf, through, type Shell, type Unit } from "./state";
import { compileStringOperation } from "./string-operations";
import { expandTildes, tokensOf, type Expansion } from "./tokens";
import { asOpenEnded, EMPTY, isOpenEnded, isSurelyNonEmpty, plain, slice, UNKNOWN, UNKNOWN_FIELDS } from "./value";
import type { Site, Value } from "./value";
import { findVariable, isNameReference, keysOf, ordinaryScalar, targetOf } from "./variables";

type Read = (shell: Shell) => Reading;
/** Undefined when an indirection leads to an unknown name. */
type Resolve = (shell: Shell) => Reference | undefined;

export function compileParameter(
  unit: Unit,
  part: bash.SimpleExpansionPart | bash.ParameterExpansionPart,
  isQuoted: boolean,
): Emit {
  const site = siteOf(unit, part);
  if (part.type === "ParameterExpansion" && part.operation?.type === "Default")
    return compileDefault(unit, part, part.operation, isQuoted);
  const name = plainNameOf(part);
  const read = name === undefined ? compileReading(unit, part as bash.ParameterExpansionPart) : compilePlainRead(name);
  return (shell, sink) => emitReading(shell, sink, read(shell), site, isQuoted);
}

function plainNameOf(part: bash.SimpleExpansionPart | bash.ParameterExpansionPart): string | undefined {
  return part.type === "SimpleExpansion" ? part.text.slice(1) : isPlainExpansion(part) ? part.parameter : undefined;
}

function compilePlainRead(name: string): Read {
  const reference = { name, subscript: undefined };
  if (name === "_" || !isVariableName(name)) return (shell) => readRequired(shell, reference);
  return (shell) => ordinaryScalar(shell, name) ?? readRequired(shell, reference);
}

/** For `${name}` or `$1`, the string that it gives between quotes. Undefined for any other expansion. */
export function compilePlainParameter(unit: Unit, part: Expansion): Expand | undefined {
  const name = part.type === "SimpleExpansion" || part.type === "ParameterExpansion" ? plainNameOf(part) : undefined;
  if (name === undefined || name === "@" || name === "*") return undefined;
  const site = siteOf(unit, part);
  const read = compilePlainRead(name);
  return (shell) => {
    const reading = read(shell) ?? EMPTY;
    const value = "items" in reading ? joinList(shell, reading) : reading;
    if (site === undefined || site.file !== shell.surroundings.tracedFile) return value;
    noteExpansion(shell, site, value.text);
    return through(shell, site, value);
  };
}

/** `${name}`, which is most of an ebuild's expansions. */
function isPlainExpansion({ parameter, prefix, index, operation }: bash.ParameterExpansionPart): boolean {
  return !prefix && !index && !operation && parseReference(parameter) !== undefined;
}

function emitReading(shell: Shell, sink: Sink, reading: Reading, site: Site | undefined, isQuoted: boolean): void {
  const isTraced = site !== undefined && site.file === shell.surroundings.tracedFile;
  if (reading && "items" in reading) {
    if (!isTraced) return sink.list(reading, isQuoted);
    if (shell.surroundings.world) noteExpansion(shell, site, joinList(shell, reading).text);
    const items = reading.items.map((item) => (isOpenEnded(item) ? item : through(shell, site, item)));
    return sink.list({ ...reading, items }, isQuoted);
  }
  let value = reading ?? EMPTY;
  if (isTraced) {
    noteExpansion(shell, site, value.text);
    value = through(shell, site, value);
  }
  if (isQuoted) sink.quoted(value);
  else if (reading) sink.expanded(value);
}

function directReference(unit: Unit, { parameter, index }: bash.ParameterExpansionPart): Reference {
  const subscript = index && (index.text === "@" || index.text === "*" ? index.text : compileWordString(unit, index));
  return { name: parameter, subscript };
}

function compileResolve(unit: Unit, part: bash.ParameterExpansionPart): Resolve {
  const reference = directReference(unit, part);
  if (part.prefix !== "!") return () => reference;
  return (shell) => {
    if (isNameReference(shell.variables.get(reference.name)) && !reference.subscript) return undefined;
    const target = readReference(shell, reference);
    return target && parseReference(("items" in target ? joinList(shell, target) : target).text);
  };
}

/** `${!name}` of a name reference is the name that it stands for. */
function compileRead(
  part: bash.ParameterExpansionPart,
  read: typeof readReference,
): (shell: Shell, reference: Reference | undefined) => Reading {
  const mayNameTarget = part.prefix === "!" && !part.index;
  return (shell, reference) => {
    if (reference) return read(shell, reference);
    const target = mayNameTarget ? targetOf(shell, part.parameter) : undefined;
    return target === undefined || target === part.parameter ? UNKNOWN : plain(target);
  };
}

function compileReading(unit: Unit, part: bash.ParameterExpansionPart): Read {
  const { parameter, prefix, index, operation } = part;
  if (operation?.type === "Unknown" || !parseReference(parameter)) {
    return (shell) => {
      // `${a~~}` swaps case: undocumented, but no error.
      if (!part.text.includes("~") && !/^\$\{[!#][-!#?$]/.test(part.text))
        reportError(shell, `bad substitution ${part.text}`);
      return UNKNOWN;
    };
  }
  if (operation?.type === "Names")
    return (shell) => ({ items: namesStarting(shell, parameter), isStar: operation.operator === "*", isChanged: true });
  if (prefix === "!" && !operation && (index?.text === "@" || index?.text === "*")) {
    return (shell) => ({ items: keysOf(findVariable(shell, parameter)), isStar: index.text === "*", isChanged: true });
  }
  const resolve = compileResolve(unit, part);
  const readResolved = compileRead(part, readRequired);
  if (prefix === "#") {
    // Bash 5.2 gives zero for a name reference to an element.
    return (shell) =>
      targetOf(shell, parameter)?.endsWith("]") ? UNKNOWN : lengthOf(shell, readResolved(shell, resolve(shell)));
  }
  if (!operation || operation.type === "Default") return (shell) => readResolved(shell, resolve(shell));
  if (operation.type === "Slice") return compileSlice(resolve, operation);
  const letter = operation.type === "Transform" ? operation.operand.text : "";
  const prepare = compileStringOperation(unit, operation);
  return (shell) => {
    const reference = resolve(shell);
    const reading = readResolved(shell, reference);
    const description = letter === "" ? undefined : describeParameter(shell, letter, reference, reading);
    if (description || !reading) return description;
    const apply = prepare(shell);
    if (!("items" in reading)) return apply(reading);
    return changedList(
      reading,
      reading.items.map((item) => (isOpenEnded(item) ? asOpenEnded(UNKNOWN) : apply(item))),
    );
  };
}

function changedList({ isStar, isArguments }: ValueList, items: readonly Value[]): ValueList {
  return { items, isStar, isArguments, isChanged: true };
}

function namesStarting(shell: Shell, prefix: string): readonly Value[] {
  spend(shell, shell.variables.size / 16);
  const named = [...shell.variables].filter(([name]) => name.startsWith(prefix));
  if (shell.surroundings.isUnsetUnknown(prefix) || named.some(([, { isUnknown }]) => isUnknown)) return UNKNOWN_FIELDS;
  return named
    .flatMap(([name, { content }]) => (content ? [name] : []))
    .sort()
    .map(plain);
}

function lengthOf(shell: Shell, reading: Reading = EMPTY): Value {
  if ("items" in reading) return countOf(reading.items);
  spendOnText(shell, reading.text.length);
  if (reading.isUnknown) return UNKNOWN;
  return numberValue(countsBytes(shell, reading.text) ? Buffer.byteLength(reading.text) : characterCount(reading.text));
}

function compileSlice(resolve: Resolve, operation: bash.ParameterSliceOperation): Read {
  const calculateOffset = compileArithmetic(operation.offset.text);
  const calculateLength = operation.length && compileArithmetic(operation.length.text);
  return (shell) => {
    const resolved = resolve(shell);
    if (!resolved) return UNKNOWN;
    const reference = throughNameReference(shell, resolved);
    const reading = readRequired(shell, reference);
    if (!reading) return reading;
    const offset = Number(calculateOffset(shell));
    const length = calculateLength ? Number(calculateLength(shell)) : Infinity;
    const areBoundsKnown = !Number.isNaN(offset + length);
    if (!("items" in reading))
      return areBoundsKnown && !reading.isUnknown ? substring(shell, reading, offset, length) : UNKNOWN;
    if (!areBoundsKnown || reading.items.some(isOpenEnded)) return { ...reading, items: UNKNOWN_FIELDS };
    // Offsets count the gaps of a sparse array, and `$0` among the arguments.
    const content = reference.subscript ? findVariable(shell, reference.name)?.content : [UNKNOWN, ...reading.items];
    if (content && "text" in content) return substring(shell, content, offset, length);
    // Bash counts the items of an associative array from one, and takes at least one.
    if (content instanceof Map)
      return {
        ...reading,
        items:
          offset < 0 || length < 1 ? UNKNOWN_FIELDS : reading.items.slice(Math.max(offset - 1, 0)).slice(0, length),
      };
    const all = Array.isArray(content) ? content : reading.items;
    const from = -offset > all.length ? [] : all.slice(offset);
    // Bash looks at the length only if the offset is within the array.
    if (length < 0 && (from.length > 0 || (!reference.subscript && offset === all.length)))
      return { ...reading, items: UNKNOWN_FIELDS };
    return changedList(reading, from.filter((item) => item !== undefined).slice(0, length));
  };
}

function substring(shell: Shell, value: Value, offset: number, length: number): Value {
  const size = value.text.length;
  if (countsBytes(shell, value.text) || characterCount(value.text) < size) return UNKNOWN;
  const pos = offset < 0 ? size + offset : offset;
  if (pos < 0 || pos > size) return EMPTY;
  // Ending before the start is an error to bash.
  return length < 0 && size + length < pos
    ? UNKNOWN
    : slice(value, pos, length < 0 ? size + length : Math.min(pos + length, size));
}

/** Whether `${a-b}`, or with a colon `${a:-b}`, finds a value. Undefined when that is unknown. */
function isPresent(
  shell: Shell,
  reference: Reference | undefined,
  reading: Reading,
  needsText: boolean,
): boolean | undefined {
  if (!reading) return false;
  if ("items" in reading && reading.items.length === 0) return false;
  const value = "items" in reading ? joinList(shell, reading) : reading;
  if (!value.isUnknown) return !needsText || value.text !== "";
  if (isSurelyNonEmpty(value) && !("items" in reading)) return true;
  const variable = reference && !reference.subscript ? findVariable(shell, reference.name) : undefined;
  return !needsText && variable && !variable.isUnknown ? true : undefined;
}

function compileDefault(
  unit: Unit,
  part: bash.ParameterExpansionPart,
  { operator, operand }: bash.ParameterDefaultOperation,
  isQuoted: boolean,
): Emit {
  const site = siteOf(unit, part);
  const resolve = compileResolve(unit, part);
  const readResolved = compileRead(part, readReference);
  const emitOperand = lazy(() =>
    compileTokens(unit, expandTildes(tokensOf(operand, isQuoted ? "operand" : "none"), false), true),
  );
  const operandValue = (shell: Shell): Value => {
    const sink = new StringSink(shell);
    emitOperand()(shell, sink);
    return sink.value;
  };
  const needsText = operator.startsWith(":");
  const action = operator.at(-1);
  return (shell, sink) => {
    const reference = resolve(shell);
    let reading = readResolved(shell, reference);
    const present = isPresent(shell, reference, reading, needsText);
    if (present === undefined) {
      const { status } = shell;
      runInDoubt(shell, () => Number(operandValue(shell).isUnknown));
      shell.status = status;
      reading = UNKNOWN;
    } else if (action === "+" ? present : action === "-" && !present) {
      if (isQuoted) sink.quoted(EMPTY);
      return emitOperand()(shell, sink);
    } else if (action === "+") {
      reading = reading && "items" in reading && reading.items.length === 0 ? reading : EMPTY;
    } else if (!present && action === "=" && reference) {
      if (!parseAssignable(reference.name)) reportError(shell, `cannot assign to $${reference.name}`);
      else writeReference(shell, reference, (reading = operandValue(shell)));
    } else if (!present) {
      reportError(shell, `${part.parameter}: ${operandValue(shell).text || "parameter is not set"}`);
      reading = UNKNOWN;
    }
    emitReading(shell, sink, reading, site, isQuoted);
  };
}
