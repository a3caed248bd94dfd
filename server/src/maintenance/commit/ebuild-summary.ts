import type { Analysis } from "../../analysis/model";
import { joinPath, parentOf } from "../../base/paths";
import { isNewerEapi } from "../../pms/eapi";
import { isMarked } from "../../repository/metadata-xml";
import { orShorter, without } from "./wording";

/** A change to one of these is a summary by itself. */
const NAMED_VARIABLES = ["DESCRIPTION", "HOMEPAGE", "LICENSE", "SRC_URI"];

/** With the prefix of their flags. pkgdev takes every Ruby target for a retired one. */
const TARGET_VARIABLES: Readonly<Record<string, string | undefined>> = {
  PYTHON_COMPAT: "python_targets_",
  LUA_COMPAT: "lua_targets_",
  USE_RUBY: undefined,
};

export function eapiSummary({ eapi: old }: Analysis, { eapi }: Analysis): string | undefined {
  return old && eapi && isNewerEapi(eapi, old) ? `update EAPI ${old.name} -> ${eapi.name}` : undefined;
}

/** What an edit of one ebuild did, where that is one of the usual things. */
export function editSummary(old: Analysis, edited: Analysis): string | undefined {
  const ofEapi = eapiSummary(old, edited);
  if (ofEapi) return ofEapi;
  const isChanged = (name: string) => {
    const [was, is] = [old, edited].map(({ evaluation }) => evaluation.variable(name)?.text);
    return was !== undefined && is !== undefined && was !== is;
  };
  if (old.evaluation.isComplete !== edited.evaluation.isComplete) return undefined;
  if (wordsOf(old, "KEYWORDS").join() !== wordsOf(edited, "KEYWORDS").join()) return keywordSummary(old, edited);
  const named = NAMED_VARIABLES.filter(isChanged);
  if (named.length > 0) return `update ${named.join(", ")}`;
  const [variable, second] = Object.keys(TARGET_VARIABLES).filter(isChanged);
  return variable && !second ? targetSummary(old, edited, variable) : undefined;
}

function wordsOf({ evaluation }: Analysis, name: string): string[] {
  return evaluation.variable(name)?.words.flatMap(({ text, isKnown }) => (isKnown ? text : [])) ?? [];
}

function keywordSummary(old: Analysis, edited: Analysis): string | undefined {
  const [was, is] = [wordsOf(old, "KEYWORDS"), wordsOf(edited, "KEYWORDS")];
  const [added, removed] = [without(is, was), without(was, is)];
  if (added.length + removed.length === 0) return undefined;
  const removes = (keywords: readonly string[]) => keywords.toSorted().join() === removed.join();
  const describe = (action: string, keywords: readonly string[]) => {
    const gist = `${action} ${edited.identity?.version.text}`;
    return orShorter(`${gist} for ${keywords.join(", ")}`, gist);
  };
  if (removes(added.map((keyword) => `~${keyword}`))) {
    return describe("stabilize", isStableOnAllArches(edited, is) ? ["ALLARCHES"] : added);
  }
  if (removes(added.map((keyword) => keyword.replace(/^~/, "")))) return describe("destabilize", added);
  return added.length > 0 ? describe("keyword", added) : describe("unkeyword", removed);
}

function isStableOnAllArches({ workspace, repository, source, identity }: Analysis, keywords: string[]): boolean {
  const metadataXml = workspace.readSource(joinPath(parentOf(source.path), "metadata.xml"));
  const stable = [...(repository?.own.archStatuses() ?? [])].filter(([, status]) => status === "stable");
  if (!identity || stable.length === 0 || !isMarked(metadataXml, "stabilize-allarches", identity)) return false;
  return !stable.some(([arch]) => keywords.includes(`~${arch}`));
}

function targetSummary(old: Analysis, edited: Analysis, variable: string): string | undefined {
  const [was, is] = [wordsOf(old, variable), wordsOf(edited, variable)];
  const prefix = TARGET_VARIABLES[variable];
  const isCurrent = (target: string) => prefix !== undefined && edited.repository?.expandFlags().has(prefix + target);
  const enabled = without(is, was);
  // Beside a new target, the loss of a retired one is not worth a word.
  const disabled = without(was, is).filter((target) => enabled.length === 0 || isCurrent(target));
  const parts = Object.entries({ enable: enabled, disable: disabled }).flatMap(([action, targets]) => {
    const names = targets.map((target) => target.replace(/^python(\d+)_(\d+)$/, "py$1.$2")).sort();
    return names.length > 0 ? `${action} ${names.join(", ")}` : [];
  });
  return parts.length > 0 ? orShorter(parts.join(" and "), `update ${variable} support`) : undefined;
}
