import * as vscode from "vscode";
import type { Overlay } from "../../../server/src/protocol/maintenance";
import type { GenerateRequest, ProjectChoices, VersionChoice } from "../../../server/src/protocol/pypi";
import { isProjectName } from "../../../server/src/protocol/shared";
import { answerOf } from "../prompts";
import { withoutLinks } from "../requests";

const { window } = vscode;

const OVERRIDES = {
  category: "Category",
  pn: "Package name (PN)",
  pv: "Version (PV)",
  keywords: "KEYWORDS",
  license: "LICENSE",
  homepage: "HOMEPAGE",
  description: "DESCRIPTION",
  srcUri: "URL of the source archive",
  maintainer: "Maintainer's e-mail address",
  gitUrl: "Git repository of the live ebuild",
} as const;

/** A name that could not be looked up, and why. */
export interface FailedName {
  readonly name: string;
  readonly message: string;
}

export async function askForName(
  { name }: Overlay,
  category: string | undefined,
  failed?: FailedName,
): Promise<string> {
  const nameIn = (text: string): string => /\/project\/([^/]+)/.exec(text)?.[1] ?? text.trim();
  const text = window.showInputBox({
    title: `Generate an ebuild in ${category ? `${category} of ` : ""}::${name}`,
    prompt: "The project's name on PyPI, or the URL of its page",
    ignoreFocusOut: true,
    value: failed?.name,
    validateInput(value) {
      // A warning still lets Enter try again, as the fault may have been the network's.
      if (value === failed?.name)
        return { message: withoutLinks(failed.message), severity: vscode.InputBoxValidationSeverity.Warning };
      const isValid = isProjectName(nameIn(value).replace(/[._-]+$/, "")) || value === "";
      return isValid ? undefined : "A name has letters, digits, dots, hyphens and underscores.";
    },
  });
  return nameIn(await answerOf(text.then((value) => value || undefined)));
}

/** Undefined for the default, which an autogen or a tracked project then goes on following. */
export async function askForVersion(name: string, versions: readonly VersionChoice[]): Promise<string | undefined> {
  const rankOf = ({ isDefault, yanked }: VersionChoice): number => (isDefault ? 0 : yanked === undefined ? 1 : 2);
  const items = versions
    .toSorted((left, right) => rankOf(left) - rankOf(right))
    .map((choice) => {
      const remarks = [
        choice.isDefault && "default",
        choice.isPreRelease && "pre-release",
        choice.yanked !== undefined && `yanked${choice.yanked && `: ${choice.yanked}`}`,
        !choice.hasSdist && "wheels only",
        ...choice.packagedIn.map((repository) => `in ::${repository}`),
      ];
      return { label: choice.version, description: remarks.filter(Boolean).join(", "), choice };
    });
  const { choice } = await answerOf(window.showQuickPick(items, { title: `Version of ${name}`, ignoreFocusOut: true }));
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
    { label: "An autogen.yaml entry", description: "for pypi-compat-1, which follows new releases", isAutogen: true },
  ];
  return (await answerOf(window.showQuickPick(items, { title: `What to write for ${name}`, ignoreFocusOut: true })))
    .isAutogen;
}

export async function askForOptions(
  choices: ProjectChoices,
  { canTrack, isEbuild }: { canTrack: boolean; isEbuild: boolean },
): Promise<Partial<GenerateRequest>> {
  const dependencies = { label: "Generate missing dependencies", picked: choices.dependencies };
  const live = { label: "Add a live 9999 ebuild", picked: choices.live };
  const docs = { label: "Build the documentation", description: "with Sphinx, under USE=doc", picked: choices.docs };
  const examples = { label: "Install the examples", description: "under USE=examples", picked: choices.examples };
  const track = { label: "Keep it current", description: "list it in .ebuildkit.jsonc, for Sync Generated Packages" };
  const override = { label: "Override fields…", description: "category, name, keywords, licence and others" };
  const extras = choices.extras.map(({ name, isChosen }) => ({ label: name, picked: isChosen }));
  const items: vscode.QuickPickItem[] = [
    dependencies,
    ...(isEbuild ? [live] : []),
    ...(isEbuild ? [docs, examples].filter(({ picked }) => picked !== undefined) : []),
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
  const isLive = picked.includes(live);
  const changed = (item: vscode.QuickPickItem): boolean | undefined =>
    picked.includes(item) === Boolean(item.picked) ? undefined : picked.includes(item);
  return {
    dependencies: picked.includes(dependencies),
    track: picked.includes(track),
    // Only what differs from .ebuildkit.jsonc, as a tracked project's entry records it.
    live: changed(live),
    docs: changed(docs),
    examples: changed(examples),
    extras: chosenExtras.length > 0 || extras.some((item) => item.picked) ? chosenExtras : undefined,
    ...(await askForOverrides(picked.includes(override), isLive && !choices.hasGitRepository)),
  };
}

async function askForOverrides(offersAll: boolean, needsGitUrl: boolean): Promise<Partial<GenerateRequest>> {
  const items = Object.entries(OVERRIDES).map(([key, label]) => ({
    key,
    label,
    picked: key === "gitUrl" && needsGitUrl,
  }));
  const fields = offersAll
    ? await answerOf(
        window.showQuickPick(items, { title: "Fields to override", canPickMany: true, ignoreFocusOut: true }),
      )
    : items.filter(({ picked }) => picked);
  const overrides: Record<string, unknown> = {};
  for (const { key, label } of fields) {
    const text = (await answerOf(window.showInputBox({ title: label, ignoreFocusOut: true }))).trim();
    if (text) overrides[key] = key === "keywords" ? text.split(/\s+/) : key === "maintainer" ? { email: text } : text;
  }
  return overrides;
}
