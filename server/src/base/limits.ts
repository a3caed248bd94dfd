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

export function fitsName(text: string): boolean {
  return text.length <= MAX_NAME_LENGTH;
}

/** Returns a function that hands back each list, and throws once they are too long together. `what` is a plural. */
export function listLimit(what: string): <Item>(items: Item[]) => Item[] {
  let count = 0;
  return (items) => {
    if ((count += items.length) <= MAX_LIST_ITEMS) return items;
    throw new UserError(`There are more ${what} than the limit of ${MAX_LIST_ITEMS}.`);
  };
}
