import { analyse } from "../analysis/analyse";
import { chosenUseOf, expansionsMadeFor } from "../features/dry-run/chosen-flags";
import type { DocumentRequest, Language } from "../features/language";
import { lateThreadFor } from "./diagnostics/late-thread";

/**
 * Where an answer shows values of the dry run, has the other thread make it, so that no other request waits for it.
 * False if the text has changed meanwhile.
 */
export async function hasExpansions(language: Language, request: DocumentRequest): Promise<boolean> {
  if (!language.showsRun?.(request)) return true;
  const { workspace, source } = request;
  const analysis = analyse(workspace, source);
  const use = chosenUseOf(analysis);
  const made = expansionsMadeFor(analysis);
  if (made.has(use.join(" "))) return true;
  const expansions = await lateThreadFor(workspace, source)?.expand(source, use);
  if (expansions) made.set(use.join(" "), expansions);
  return workspace.readSource(source.path) === source;
}
