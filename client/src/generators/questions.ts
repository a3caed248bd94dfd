import * as vscode from "vscode";
import type { DraftRequest, GeneratorForm, ProjectChoices } from "../../../server/src/protocol/generators";
import type { VersionChoice } from "../../../server/src/protocol/generators";
import type { Overlay } from "../../../server/src/protocol/maintenance";
import { listIn, maintainerIn, optionsOf, sortedBy, takesValue } from "../../../server/src/protocol/shared";
import { answerOf, askText, askToPick } from "../prompts";
import { withoutLinks } from "../requests";

const { window } = vscode;

/** A name that could not be looked up, and why. */
export interface FailedName {
  readonly name: string;
  readonly message: string;
}

/** The part of a request that names the index. */
export async function askForIndex({ indexQuestion }: GeneratorForm): Promise<Record<string, string | undefined>> {
  if (!indexQuestion) return {};
  const { key, title, choices, urlPrompt } = indexQuestion;
  const other: (typeof choices)[number] = { label: "Another…", description: "by its URL" };
  const picked = await askToPick([...choices, other], { title, ignoreFocusOut: true });
  if (picked !== other) return { [key]: picked.value };
  const problemOf = (text: string) => (/^https?:\/\/\S+$/i.test(text) ? undefined : "Give an http or https URL.");
  return { [key]: await askText({ title, prompt: urlPrompt }, problemOf) };
}

export async function askForName(
  form: GeneratorForm,
  { name }: Overlay,
  category: string | undefined,
  failed?: FailedName,
): Promise<string> {
  const nameIn = (text: string): string => form.nameIn(text.trim());
  const text = window.showInputBox({
    title: `Generate an ebuild in ${category ? `${category} of ` : ""}::${name}`,
    // Not a validation message: the editor shows none until the value changes.
    prompt: failed ? withoutLinks(failed.message) : form.namePrompt,
    ignoreFocusOut: true,
    value: failed?.name,
    validateInput: (value) => (value === "" ? undefined : form.problemOfName(nameIn(value))),
  });
  return nameIn(await answerOf(text.then((value) => value || undefined)));
}

/** Undefined for the default, which an autogen or a tracked project then goes on following. */
export async function askForVersion(name: string, versions: readonly VersionChoice[]): Promise<string | undefined> {
  const rankOf = ({ isDefault, yanked }: VersionChoice): number => (isDefault ? 0 : yanked === undefined ? 1 : 2);
  const items = sortedBy(versions, rankOf).map((choice) => {
    const remarks = [
      choice.isDefault && "default",
      choice.isPreRelease && "pre-release",
      choice.yanked !== undefined && `yanked${choice.yanked && `: ${choice.yanked}`}`,
      choice.hasSdist === false && "wheels only",
      ...choice.packagedIn.map((repository) => `in ::${repository}`),
    ];
    return { label: choice.version, description: remarks.filter(Boolean).join(", "), choice };
  });
  const { choice } = await askToPick(items, { title: `Version of ${name}`, ignoreFocusOut: true });
  return choice.isDefault ? undefined : choice.version;
}

export function askForOwnVersion(name: string): Promise<string> {
  const prompt = `${name} computes its version when it is built`;
  const text = window.showInputBox({ title: `Version of ${name}`, prompt, ignoreFocusOut: true });
  return answerOf(text.then((value) => value?.trim() || undefined));
}

export async function askWhetherAutogen(name: string): Promise<boolean> {
  const items = [
    { label: "An ebuild", description: "for this version", isAutogen: false },
    { label: "An autogen.yaml entry", description: "which follows new releases", isAutogen: true },
  ];
  return (await askToPick(items, { title: `What to write for ${name}`, ignoreFocusOut: true })).isAutogen;
}

export async function askForOptions(
  form: GeneratorForm,
  choices: ProjectChoices,
  { canTrack, isEbuild }: { canTrack: boolean; isEbuild: boolean },
): Promise<Partial<DraftRequest>> {
  const dependencies = { label: "Generate missing dependencies", picked: choices.dependencies };
  const switches = optionsOf(form).flatMap(({ key, label, description }) => {
    const picked = choices[key];
    return isEbuild && label && typeof picked === "boolean" ? { key, label, description, picked } : [];
  });
  const track = { label: "Keep it current", description: "list it in .ebuildkit.jsonc, for Sync Generated Packages" };
  const override = { label: "Override fields…", description: "category, name, keywords, licence and others" };
  const extras = (choices.extras ?? []).map(({ name, isChosen }) => ({ label: name, picked: isChosen }));
  const items: vscode.QuickPickItem[] = [
    ...(form.generatesDependencies ? [dependencies] : []),
    ...switches,
    ...(canTrack && !choices.isTracked ? [track] : []),
    override,
    { label: "extras as USE flags", kind: vscode.QuickPickItemKind.Separator },
    ...extras,
  ];
  const options = {
    title: `${choices.name} ${choices.version}`,
    placeHolder: "Press Enter to see the files",
    ignoreFocusOut: true,
  };
  const picked = await answerOf(window.showQuickPick(items, { ...options, canPickMany: true }));
  const chosenExtras = extras.filter((item) => picked.includes(item)).map(({ label }) => label);
  const isLive = switches.some((item) => item.key === "live" && picked.includes(item));
  // Only what differs from .ebuildkit.jsonc, as a tracked project's entry records it.
  const changed = switches.filter((item) => picked.includes(item) !== item.picked);
  return {
    dependencies: picked.includes(dependencies),
    track: picked.includes(track),
    ...Object.fromEntries(changed.map((item) => [item.key, !item.picked])),
    ...((chosenExtras.length > 0 || extras.some((item) => item.picked)) && { extras: chosenExtras }),
    ...(await askForOverrides(form, picked.includes(override), isLive && !choices.hasGitRepository)),
  };
}

async function askForOverrides(
  form: GeneratorForm,
  offersAll: boolean,
  needsGitUrl: boolean,
): Promise<Partial<DraftRequest>> {
  const items = optionsOf(form)
    .filter(takesValue)
    .flatMap(({ key, label, isList }) =>
      label ? { key, label, isList, picked: key === "gitUrl" && needsGitUrl } : [],
    );
  const fields = offersAll
    ? await answerOf(
        window.showQuickPick(items, { title: "Fields to override", canPickMany: true, ignoreFocusOut: true }),
      )
    : items.filter(({ picked }) => picked);
  const overrides: Record<string, unknown> = {};
  for (const { key, label, isList } of fields) {
    const text = await askText({ title: label });
    if (text) overrides[key] = isList ? listIn(text) : key === "maintainer" ? maintainerIn(text) : text;
  }
  return overrides;
}
