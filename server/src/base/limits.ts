// The limits that several readers of outside text share. docs/limits.md lists these and each reader's own.
import { UserError } from "./errors";

/** Of a file in a project's sources. */
export const MAX_PROJECT_FILE_BYTES = 4 * 2 ** 20;
/** Of brackets or indentation. Real files nest six deep, and Python itself allows no more. */
export const MAX_NESTING = 100;
/** Of a tag, a version, a module or an option. No file's name can be longer. */
export const MAX_NAME_LENGTH = 255;
/** Of a list whose items name other lists. A short file that names a long list again and again would fill the memory. */
export const MAX_LIST_ITEMS = 100_000;
/** Of a reader that may go over its text more than once. A step is about one line or one word. */
export const MAX_STEPS = 20_000_000;

export type Spend = (amount: number) => void;

export function fitsName(text: string): boolean {
  return text.length <= MAX_NAME_LENGTH;
}

/** Returns a function that counts steps, and throws past the limit. `work` starts the message. */
export function stepLimit(work: string): Spend {
  return counter(MAX_STEPS, `${work} takes more than the limit of ${MAX_STEPS} steps.`);
}

/** Returns a function that hands back each list, and throws once they are too long together. `what` is a plural. */
export function listLimit(what: string): <Item>(items: Item[]) => Item[] {
  const spend = counter(MAX_LIST_ITEMS, `There are more ${what} than the limit of ${MAX_LIST_ITEMS}.`);
  return (items) => {
    spend(items.length);
    return items;
  };
}

function counter(limit: number, message: string): Spend {
  let total = 0;
  return (amount) => {
    if ((total += amount) > limit) throw new UserError(message);
  };
}
