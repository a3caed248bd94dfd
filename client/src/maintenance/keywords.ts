import * as vscode from "vscode";
import { CHANGE_KEYWORDS, KEYWORD_CHOICES, type KeywordChoices } from "../../../server/src/protocol/maintenance";
import type { ClientContext } from "../client-context";
import { answerFrom, requireFile } from "../prompts";

/** `word` is what the server is asked for. */
type Item = vscode.QuickPickItem & { readonly word: string };

interface Question {
  readonly verb: string;
  /** Said when there is nothing to choose. */
  readonly lack: string;
  itemsOf(choices: KeywordChoices): Item[];
}

const isStable = (keyword: string) => !/^[~-]/.test(keyword);

const ADD: Question = {
  verb: "Add keywords to",
  lack: "has every keyword of profiles/arch.list",
  itemsOf: ({ keywords, arches }) => [
    ...arches
      .filter((arch) => !keywords.includes(arch) && !keywords.includes(`~${arch}`))
      .map((arch) => ({ label: `~${arch}`, word: `~${arch}` })),
    ...arches
      .filter((arch) => keywords.includes(`~${arch}`))
      .map((arch) => ({ label: arch, description: "make it stable", word: arch })),
  ],
};

const DROP: Question = {
  verb: "Drop keywords from",
  lack: "has no keywords",
  itemsOf: ({ keywords }) =>
    keywords.filter((label) => !label.startsWith("-")).map((label) => ({ label, word: label.replace(/^~?/, "^") })),
};

const DESTABILISE: Question = {
  verb: "Destabilise",
  lack: "has no stable keywords",
  itemsOf: ({ keywords }) => keywords.filter(isStable).map((label) => ({ label, word: `~${label}` })),
};

export function registerKeywords(context: ClientContext): void {
  context.command("addKeywords", change.bind(undefined, context, ADD));
  context.command("dropKeywords", change.bind(undefined, context, DROP));
  context.command("destabiliseKeywords", change.bind(undefined, context, DESTABILISE));
}

/** `given.keywords` holds labels of the list, such as `~arm64`. */
async function change(
  context: ClientContext,
  question: Question,
  target?: vscode.Uri,
  given?: { readonly keywords: string[] },
): Promise<void> {
  const uri = requireFile(target, "Open the ebuild whose keywords are to change.").toString();
  const choices = await context.client.sendRequest(KEYWORD_CHOICES, { uri });
  const items = question.itemsOf(choices);
  if (items.length === 0) return void vscode.window.showInformationMessage(`${choices.cpv} ${question.lack}.`);
  const title = `${question.verb} ${choices.cpv}`;
  const chosen = given ? items.filter(({ label }) => given.keywords.includes(label)) : await pickSome(items, title);
  const keywords = chosen.map(({ word }) => word);
  await context.requestPlan(title, CHANGE_KEYWORDS, { uri, keywords });
}

/** Enter takes the ticked items, or the highlighted one if none is ticked. */
function pickSome(items: readonly Item[], title: string): Promise<readonly Item[]> {
  const list = vscode.window.createQuickPick<Item>();
  Object.assign(list, { items, title, canSelectMany: true, placeholder: "Type one, or tick several" });
  return answerFrom(list, () => {
    const typed = items.filter(({ label }) => label === list.value.trim());
    const fallback = items.filter(({ label }) => label === `~${list.value.trim()}`);
    return [list.selectedItems, typed, list.activeItems, fallback].find(({ length }) => length > 0);
  });
}
