import { CURSOR, type Keyboard } from "../editor/keyboard";

/** A list that has not opened by then was never asked for. */
const PATIENCE_MS = 10_000;
const START = 'EAPI=8\nIUSE="sqlite"\n';
const IN_PHASE = `${START}src_install() {\n\t${CURSOR}\n}\n`;

/** In each, the last word follows a key or a word that has a request of its own. */
export const OPENINGS = [
  { marked: `${START}${CURSOR}\nsrc_test() { use ssl; }\n`, keys: 'IUSE+="ss', label: "ssl" },
  { marked: IN_PHASE, keys: "use s", label: "sqlite" },
  { marked: IN_PHASE, keys: "econf $(use_with s", label: "sqlite" },
  { marked: IN_PHASE, keys: "cd ${W", label: "WORKDIR" },
  { marked: IN_PHASE, keys: "true && dob", label: "dobin" },
] as const;

/** Types one of `OPENINGS` into the ebuild at `path`. */
export async function opensList(keyboard: Keyboard, path: string, index: number): Promise<boolean> {
  const { marked, keys, label } = OPENINGS[index % OPENINGS.length] ?? OPENINGS[0];
  await keyboard.show(path, marked);
  await keyboard.type(keys);
  return keyboard.waitForSuggestion(label, PATIENCE_MS).then(
    () => true,
    () => false,
  );
}
