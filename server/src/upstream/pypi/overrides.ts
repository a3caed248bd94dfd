import { applyEdits, modify } from "jsonc-parser";
import { UserError } from "../../base/errors";
import { joinPath } from "../../base/paths";
import { isCategoryName, isPackageName } from "../../pms/names";
import { parseVersion } from "../../pms/version";
import { CONFIG_FILE_NAME } from "../../repository/config";
import type { Repository } from "../../repository/repository";
import type { FileChange } from "../../changes/plan";
import { normalizeName } from "./python/names";
import type { GenerateRequest, Overrides, ProjectRequest } from "./request";
import type { IndexChoice } from "./index/pypi-index";

/** The `pypi` section of .ebuildkit.jsonc. */
export interface PypiConfig extends IndexChoice, Pick<Overrides, "category" | "keywords" | "maintainer"> {
  readonly dependencies?: boolean;
  readonly packages: readonly ProjectRequest[];
}

export function pypiConfigOf({ config }: Repository): PypiConfig {
  const section = (config.section("pypi") ?? {}) as Omit<PypiConfig, "packages"> & {
    packages?: (string | ProjectRequest)[];
  };
  const packages = (section.packages ?? []).map((item) => (typeof item === "string" ? { name: item } : item));
  return { ...section, packages };
}

/** The part of a request that is about the project, without what it leaves open. */
export function givenIn(request: GenerateRequest): Partial<ProjectRequest> {
  const { version, category, pn, pv, keywords, license, homepage, description, srcUri, maintainer } = request;
  const { extras, docs, examples, live, gitUrl } = request;
  const all = {
    version,
    category,
    pn,
    pv,
    keywords,
    license,
    homepage,
    description,
    srcUri,
    maintainer,
    extras,
    docs,
    examples,
    live,
    gitUrl,
  };
  return Object.fromEntries(Object.entries(all).filter(([, value]) => value !== undefined));
}

/** `given` over the project's entry in the configuration, over its defaults. */
export function withConfig(config: PypiConfig, given: ProjectRequest): ProjectRequest {
  const entry = config.packages.find(({ name }) => normalizeName(name) === normalizeName(given.name));
  // The entry's PV was chosen for the entry's version.
  const pv = given.version === undefined || given.version === entry?.version ? entry?.pv : undefined;
  const request = { keywords: config.keywords, maintainer: config.maintainer, ...entry, pv, ...given };
  refuseInvalid({ ...request, category: request.category ?? config.category });
  return request;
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

/** Adds the project to `pypi.packages`, or updates its entry, and keeps the file's comments. */
export function trackingChange(repository: Repository, request: ProjectRequest): FileChange {
  const { packages } = pypiConfigOf(repository);
  const index = packages.findIndex(({ name }) => normalizeName(name) === normalizeName(request.name));
  const before = repository.config.source?.text;
  // An exact version would stop the updates that tracking is for.
  const isRange = /^[<>=!~]/.test(request.version ?? "");
  const { name, ...overrides } = { ...request, version: isRange ? request.version : undefined, pv: undefined };
  const given = Object.entries(overrides).filter(([, value]) => value !== undefined);
  const entry = { name, ...packages[index], ...Object.fromEntries(given) };
  const text = before?.trim() ? before : "{}\n";
  const formattingOptions = { insertSpaces: !/^\t/m.test(text), tabSize: /^ +(?=")/m.exec(text)?.[0].length ?? 2 };
  const value = Object.keys(entry).length > 1 ? entry : name;
  const edits =
    index >= 0 && given.length === 0 ? [] : modify(text, ["pypi", "packages", index], value, { formattingOptions });
  return { path: joinPath(repository.root, CONFIG_FILE_NAME), before, after: applyEdits(text, edits) };
}
