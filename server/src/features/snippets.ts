import { baseName, parentOf } from "../base/paths";

/** For an item that leaves the cursor where there is more to choose. */
export const ASK_AGAIN = { title: "Suggest", command: "editor.action.triggerSuggest" };

/** An entry of a file in snippets/. It has no prefix, as VS Code would then suggest it everywhere. */
interface StoredSnippet {
  readonly label: string;
  readonly description: string;
  readonly body: readonly string[];
  readonly isFileTemplate?: boolean;
}

export interface Snippet {
  readonly label: string;
  readonly detail: string;
  /** In the protocol's snippet syntax. */
  readonly snippet: string;
  readonly isWholeFile: boolean;
}

/** For the file at `path`. VS Code's variables are filled in, as other editors lack them. */
export function snippetsIn(file: Readonly<Record<string, StoredSnippet>>, path: string): Snippet[] {
  const stem = baseName(path).replace(/\.[^.]*$/, "");
  const values = {
    "${CURRENT_YEAR}": String(new Date().getFullYear()),
    "${TM_DIRECTORY/^.*[\\/\\\\]//}": baseName(parentOf(path)),
    "${TM_FILENAME_BASE}": stem,
    "${TM_FILENAME_BASE/([A-Za-z0-9]+)|(.)/${1:/upcase}${2:+_}/g}": stem.toUpperCase().replace(/\W/g, "_"),
  };
  return Object.values(file).map(({ label, description, body, isFileTemplate = false }) => ({
    label,
    detail: description,
    snippet: Object.entries(values).reduce(
      (text, [variable, value]) => text.split(variable).join(escapeSnippet(value)),
      body.join("\n"),
    ),
    isWholeFile: isFileTemplate,
  }));
}

export function escapeSnippet(text: string): string {
  return text.replace(/[\\$}]/g, "\\$&");
}
