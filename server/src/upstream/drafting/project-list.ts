import { applyEdits, modify } from "jsonc-parser";
import { UserError } from "../../base/errors";
import { joinPath } from "../../base/paths";
import { isCategoryName, isPackageName } from "../../pms/names";
import { parseVersion } from "../../pms/version";
import { CONFIG_FILE_NAME } from "../../repository/config";
import type { Repository } from "../../repository/repository";
import { recordOf } from "../../repository/settings";
import type { DraftPlan } from "../upstream";
import { optionsOf, type GeneratorForm } from "./form";
import type { DraftContext } from "./package-files";
import type { DraftRequest, ListedProject, Overrides } from "./request";

/** A generator's section of .ebuildkit.jsonc. */
export interface ProjectList<Entry extends ListedProject> extends Pick<
  Overrides,
  "category" | "keywords" | "maintainer"
> {
  readonly form: GeneratorForm;
  readonly dependencies?: boolean;
  readonly packages: readonly Entry[];
}

export interface ListContext<Entry extends ListedProject> extends DraftContext {
  readonly config: ProjectList<Entry>;
}

/** `Own` has the generator's own keys. The schema has checked them all. */
export function readProjectList<Entry extends ListedProject, Own extends object>(
  { config }: Repository,
  form: GeneratorForm,
): ProjectList<Entry> & Own {
  const section = recordOf(config.section(form.name));
  const items = (section.packages ?? []) as readonly (string | Entry)[];
  const packages = items.map((item) => (typeof item === "string" ? ({ name: item } as Entry) : item));
  return { ...(section as Own), form, packages };
}

export function entryOf<Entry extends ListedProject>(
  { form, packages }: ProjectList<Entry>,
  name: string,
): Entry | undefined {
  return packages.find((entry) => form.normalizeName(entry.name) === form.normalizeName(name));
}

/** The part of a request that is about the project `name`, without what it leaves open. */
function givenIn<Entry extends ListedProject>(
  { form }: ProjectList<Entry>,
  name: string,
  request: Partial<Entry>,
): Entry {
  const keys = ["version", ...optionsOf(form).flatMap(({ key, isOfProject }) => (isOfProject ? key : []))];
  const given = keys.map((key) => [key, recordOf(request)[key]] as const).filter(([, value]) => value !== undefined);
  return { name, ...Object.fromEntries(given) } as Entry;
}

/** `given` over the project's entry in the configuration, over its defaults. */
export function withConfig<Entry extends ListedProject>(config: ProjectList<Entry>, given: NoInfer<Entry>): Entry {
  const entry = entryOf(config, given.name);
  // The entry's PV was chosen for the entry's version.
  const pv = given.version === undefined || given.version === entry?.version ? entry?.pv : undefined;
  const request = { keywords: config.keywords, maintainer: config.maintainer, ...entry, pv, ...given };
  refuseInvalid({ ...request, category: request.category ?? config.category });
  return request;
}

/** What is asked of one project, with what the configuration adds. */
export function requestFor<Entry extends ListedProject>(
  config: ProjectList<Entry>,
  given: NoInfer<Partial<Entry>>,
  name = given.name ?? "",
): Entry {
  return withConfig(config, givenIn(config, name, given));
}

/** A package is visible only where its dependencies are, so the `entry` of one takes the keywords of its `parent`. */
export function asDependencyOf<Entry extends ListedProject>(parent: Overrides, entry: Entry): Entry {
  return { ...entry, keywords: parent.keywords ?? entry.keywords, maintainer: parent.maintainer ?? entry.maintainer };
}

function refuseInvalid({ category, pn, pv, keywords = [], license, srcUri, gitUrl, maintainer }: Overrides): void {
  const expect = (value: string | undefined, isValid: (value: string) => unknown, what: string): void => {
    if (value !== undefined && !isValid(value)) throw new UserError(`${JSON.stringify(value)} is not ${what}.`);
  };
  expect(category, isCategoryName, "a valid category");
  expect(pn, isPackageName, "a valid package name");
  expect(pv, parseVersion, "a valid ebuild version");
  for (const keyword of keywords) expect(keyword, (text) => /^[~-]?(?:\*|\w[\w-]*)$/.test(text), "a valid keyword");
  expect(license, (text) => /^[\w+.()|?! -]+$/.test(text), "a valid value of LICENSE");
  expect(srcUri, (text) => /^https?:\/\/\S+$/i.test(text) && URL.canParse(text), "an http or https URL");
  expect(gitUrl, (text) => /^[a-z+]+:\/\/\S+$/i.test(text), "the URL of a git repository");
  expect(maintainer?.email, (text) => /^[^\s@<>]+@[^\s@<>]+$/.test(text), "an e-mail address");
}

export function isRange(version: string | undefined): boolean {
  return /^[<>=!~^]/.test(version ?? "");
}

/** `plan`, which with `track` also adds the project to the list or updates its entry. The file keeps its comments. */
export function withTracking<Entry extends ListedProject>(
  { repository, config }: ListContext<Entry>,
  plan: DraftPlan,
  project: string,
  asked: DraftRequest & NoInfer<Partial<Entry>>,
): DraftPlan {
  if (!asked.track) return plan;
  const request = givenIn(config, project, asked);
  const listed = entryOf(config, project);
  const before = repository.config.source?.text;
  // An exact version would stop the updates that tracking is for.
  const version = isRange(request.version) ? request.version : undefined;
  const { name, ...overrides } = { ...request, version, pv: undefined };
  const given = Object.entries(overrides).filter(([, value]) => value !== undefined);
  if (listed && given.length === 0) return plan;
  const entry = { name, ...listed, ...Object.fromEntries(given) };
  const text = before?.trim() ? before : "{}\n";
  const formattingOptions = { insertSpaces: !/^\t/m.test(text), tabSize: /^ +(?=")/m.exec(text)?.[0].length ?? 2 };
  const place = [config.form.name, "packages", listed ? config.packages.indexOf(listed) : -1];
  const after = applyEdits(
    text,
    modify(text, place, Object.keys(entry).length > 1 ? entry : name, { formattingOptions }),
  );
  const change = { path: joinPath(repository.root, CONFIG_FILE_NAME), before, after };
  return before === after ? plan : { ...plan, changes: [...plan.changes, change] };
}
