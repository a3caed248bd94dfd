import { isVariableName } from "../../words";
import { numberValue } from "../arithmetic";
import { writeNamed } from "../references";
import { UNKNOWN_STATUS, type Builtin, type Shell } from "../state";
import { isOpenEnded, plain, slice, UNKNOWN, type Value } from "../value";
import { readScalar, unsetVariable } from "../variables";
import { USAGE_ERROR, withoutDashes } from "./options";

interface Step {
  /** Undefined when the options are over. */
  readonly letter?: string;
  readonly argument?: Value;
  /** Where the next call goes on: the word, counted from one, and the place in it. */
  readonly index: number;
  readonly offset?: number;
}

export const getopts: Builtin = (shell, args) => {
  const [letters, name, ...given] = withoutDashes(args);
  if (!letters || !name) return USAGE_ERROR;
  const step = letters.isUnknown
    ? undefined
    : nextStep(shell, letters.text, given.length > 0 ? given : shell.frame.args);
  if (!step) {
    for (const target of [name, plain("OPTARG"), plain("OPTIND")]) writeNamed(shell, target, UNKNOWN);
    return UNKNOWN_STATUS;
  }
  writeNamed(shell, plain("OPTIND"), numberValue(step.index));
  shell.optionCursor = step.offset ? { index: readScalar(shell, "OPTIND"), offset: step.offset } : undefined;
  if (step.argument) writeNamed(shell, plain("OPTARG"), step.argument);
  else unsetVariable(shell, "OPTARG");
  if (!name.isUnknown && !isVariableName(name.text)) return 1;
  writeNamed(shell, name, plain(step.letter ?? "?"));
  return step.letter === undefined ? 1 : 0;
};

/** Undefined when it is unknown. */
function nextStep(shell: Shell, letters: string, words: readonly Value[]): Step | undefined {
  const position = readScalar(shell, "OPTIND");
  if (position?.isUnknown) return undefined;
  const index = Math.max(parseInt(position?.text ?? "") || 1, 1);
  if (words.slice(0, index).some(isOpenEnded)) return undefined;
  const word = words[index - 1];
  if (!word) return { index: words.length + 1 };
  if (word.isUnknown) return undefined;
  if (word.text === "--") return { index: index + 1 };
  if (!/^-./s.test(word.text)) return { index };
  const cursor = shell.optionCursor;
  const offset = cursor && cursor.index === position ? cursor.offset : 1;
  if (offset >= word.text.length) return undefined;
  const letter = word.text.charAt(offset);
  const isLast = offset + 1 === word.text.length;
  const next = isLast ? { index: index + 1 } : { index, offset: offset + 1 };
  const isSilent = letters.startsWith(":");
  const culprit = isSilent ? plain(letter) : undefined;
  if (letter === ":" || !letters.includes(letter)) return { ...next, letter: "?", argument: culprit };
  if (!letters.includes(`${letter}:`)) return { ...next, letter };
  if (!isLast) return { index: index + 1, letter, argument: slice(word, offset + 1) };
  const argument = words[index];
  if (!argument) return { ...next, letter: isSilent ? ":" : "?", argument: culprit };
  return isOpenEnded(argument) ? undefined : { index: index + 2, letter, argument };
}
