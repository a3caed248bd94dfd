import { keyOf, parseAssignable, throughNameReference, type Reference } from "../references";
import { setFunction } from "../scopes";
import { loseTrack, statusOf, type Builtin, type Shell, type Status } from "../state";
import { type Value } from "../value";
import {
  assignableVariable,
  findVariable,
  forget,
  isNameReference,
  isScalar,
  ownVariable,
  storeElement,
  targetOf,
  unsetVariable,
} from "../variables";
import { allSucceed, hasOtherOptions, parseOptions, USAGE_ERROR, type ParsedOptions } from "./options";

export const unset: Builtin = (shell, args) => {
  const { options, operands } = parseOptions(args);
  if (hasOtherOptions(options, "fnv")) return USAGE_ERROR;
  if (options.has("f") && options.has("v")) return 1;
  return allSucceed(operands.map((operand) => unsetOne(shell, operand, options)));
};

function unsetOne(shell: Shell, operand: Value, options: ParsedOptions["options"]): Status {
  if (operand.isUnknown) {
    const name = /^(\w+)\[/.exec(operand.text)?.[1];
    const variable = name === undefined ? undefined : assignableVariable(shell, name);
    if (variable) forget(variable);
    else if (name === undefined && !options.has("f")) shell.surroundings.onUnseenCode();
    return 0;
  }
  const reference = parseAssignable(operand.text);
  const isVariable = options.has("v") || shell.variables.has(reference?.name ?? "");
  if (options.has("f") || (!isVariable && shell.functions.has(operand.text))) {
    if (shell.functions.has(operand.text)) setFunction(shell, operand.text, undefined);
    return 0;
  }
  if (!reference) return statusOf(!options.has("v"));
  if (options.has("n"))
    return statusOf(!isNameReference(shell.variables.get(reference.name)) || unsetVariable(shell, reference.name));
  const { name, subscript } = throughNameReference(shell, reference);
  const target = targetOf(shell, name);
  if (target === undefined) return loseTrack(shell);
  return subscript ? unsetElement(shell, target, subscript) : statusOf(unsetVariable(shell, target));
}

function unsetElement(shell: Shell, name: string, subscript: NonNullable<Reference["subscript"]>): Status {
  const found = findVariable(shell, name);
  if (!found) return 0;
  if (found.attributes.includes("r")) return 1;
  const isPlain = (!found.content || isScalar(found.content)) && !found.isUnknown;
  // Up to the bash 5.1 that EAPIs ask for, `unset a[@]` removes the array itself.
  if (typeof subscript === "string") return statusOf(!isPlain && unsetVariable(shell, name));
  const key = keyOf(shell, found, subscript(shell));
  if (isPlain && key !== undefined) return statusOf(key === 0 && unsetVariable(shell, name));
  if (
    Array.isArray(found.content) &&
    Number(key) < -found.content.length &&
    !found.content.some((item) => item?.isUnknown)
  )
    return 1;
  storeElement(shell, ownVariable(shell, name), key, undefined);
  return 0;
}
