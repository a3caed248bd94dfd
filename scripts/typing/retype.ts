import { CURSOR, type Keyboard } from "../editor/keyboard";
import { closersOf, type Line } from "./sample";

export interface Retyped {
  readonly wasListOpen: boolean;
  /** What stands in place of the line, if it did not come out as typed. */
  readonly damage: string | undefined;
}

/**
 * Types a line into its own file, pauses, and presses Enter. The line must be whole, its indentation too, with the
 * cursor below it. Nothing else may be new but blanks and the closers of what the line leaves open.
 */
export async function retype(keyboard: Keyboard, { path, before, text, after }: Line): Promise<Retyped> {
  await keyboard.show(path, before + CURSOR + after);
  await keyboard.type(text);
  await keyboard.pause();
  const wasListOpen = (await keyboard.suggestions()).length > 0;
  await keyboard.press("Enter");
  const result = await keyboard.read();
  const start = `${before}${text}\n`;
  const added = result.slice(start.length, result.length - after.length).replace(/\s/g, "");
  // An eclass's documentation goes on in a comment.
  const [, closers] = new RegExp(`^${text.startsWith("# @") ? "#?" : ""}${CURSOR}(.*)$`).exec(added) ?? [];
  const isAsTyped =
    result.startsWith(start) &&
    result.endsWith(after) &&
    closers !== undefined &&
    [...closers].every((closer) => closersOf(text).includes(closer));
  const lineStart = before.lastIndexOf("\n") + 1;
  return { wasListOpen, damage: isAsTyped ? undefined : result.slice(lineStart, result.length - after.length) };
}
