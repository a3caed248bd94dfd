import { getOrCompute } from "../../base/lazy";
import { UNKNOWN_MARK } from "../unknown-mark";
import { DEFAULT_OPTIONS, SET_LETTERS, SET_OPTIONS, UNMODELLED_OPTIONS } from "./option-names";
import { loseTrack, type Shell } from "./state";
import { plain, type Value } from "./value";

/** Stands among the options beside one that was changed in doubt. */
const doubtMark = (name: string): string => getOrCompute(doubtMarks, name, () => `${name}?`);
const doubtMarks = new Map<string, string>();

/** Undefined when that is unknown. */
export function isOptionOn({ options }: Shell, name: string): boolean | undefined {
  return options !== DEFAULT_OPTIONS && options.has(doubtMark(name)) ? undefined : options.has(name);
}

export function setOption(shell: Shell, name: string, isOn: boolean): void {
  if (isOptionOn(shell, name) === isOn) return;
  const options = new Set(shell.options);
  options[isOn ? "add" : "delete"](name);
  options[shell.doubt > 0 ? "add" : "delete"](doubtMark(name));
  shell.options = shared(options);
  if (UNMODELLED_OPTIONS.has(name)) loseTrack(shell);
}

/** Puts back the options of `set`, as the end of a function does after `local -`. */
export function restoreSetOptions(shell: Shell, saved: ReadonlySet<string>): void {
  const options = new Set(shell.options);
  for (const name of SET_OPTIONS.flatMap((option) => [option, doubtMark(option)]))
    options[saved.has(name) ? "add" : "delete"](name);
  shell.options = shared(options);
}

/** The default set is known by identity, which spares most lookups. */
function shared(options: ReadonlySet<string>): ReadonlySet<string> {
  const isDefault = options.size === DEFAULT_OPTIONS.size && [...options].every((name) => DEFAULT_OPTIONS.has(name));
  return isDefault ? DEFAULT_OPTIONS : options;
}

/** What `$-` gives. */
export function optionLetters(shell: Shell): Value {
  const states = Object.entries(SET_LETTERS).map(([letter, name]) => ({ letter, isOn: isOptionOn(shell, name) }));
  return plain(states.map(({ letter, isOn }) => (isOn === undefined ? UNKNOWN_MARK : isOn ? letter : "")).join(""));
}
