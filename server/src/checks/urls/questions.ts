import { createAnalysis } from "../../analysis/analyse";
import type { Analysis } from "../../analysis/model";
import { baseName } from "../../base/paths";
import { expandMirrorUrl } from "../../distfiles/mirror-urls";
import type { Workspace } from "../../repository/workspace";
import { packageContextOf } from "../contexts";
import { CORE_RULES } from "../registry";
import type { PackageContext } from "../rule";
import { selectRules, type CheckOptions } from "../selection";
import type { CheckUnit } from "../units";
import { siblingsOf } from "../versions/siblings";
import { httpsTwinOf, httpsUrlAvailable } from "./https-url-available";
import { mentionsInEbuild, mentionsInXml, type Mention } from "./mentions";
import { couldVerify, provenanceUrlOf, pypiAttestationAvailable } from "./py-pi-attestation-available";
import { urlRules } from "./rules";

/** A URL that a rule wants tried for the file at `path`. */
export interface Question {
  readonly path: string;
  readonly url: string;
  /** The URL itself, or for `mirror://` its place on each server. */
  readonly places: readonly string[];
  /** The file does not name it, so it need not exist. */
  readonly isGuess: boolean;
}

/** Those of the rules that are on. */
export function questionsOf(workspace: Workspace, unit: CheckUnit, options: CheckOptions): Question[] {
  if (unit.kind !== "package" && unit.kind !== "file") return [];
  const repository = workspace.repositoryOf(unit.path);
  const selected = selectRules(CORE_RULES, workspace, repository, options).map(({ rule }) => rule);
  const rules = urlRules.filter((rule) => selected.includes(rule));
  if (rules.length === 0) return [];

  function about(path: string, mentions: readonly Mention[], wantsProvenance: boolean): Question[] {
    const question = (url: string | false | undefined, isGuess: boolean): Question[] => {
      // go-module.eclass writes two slashes after the mirror's name.
      const tidy = url && url.replace(/^(mirror:\/\/[^/]+)\/+/, "$1/");
      const places = tidy ? expandMirrorUrl(tidy, (name) => repository?.mirrors().get(name) ?? []) : [];
      return url && places.length > 0 ? [{ path, url, places, isGuess }] : [];
    };
    return mentions.flatMap(({ url }) => [
      ...question(rules.some((rule) => rule !== pypiAttestationAvailable) && url, false),
      ...question(rules.includes(httpsUrlAvailable) && httpsTwinOf(url), true),
      ...question(wantsProvenance && rules.includes(pypiAttestationAvailable) && provenanceUrlOf(url), true),
    ]);
  }

  const context =
    unit.kind === "package" ? packageContextOf(workspace, unit.path, undefined, createAnalysis) : undefined;
  const file = unit.kind === "file" ? workspace.readSource(unit.path) : undefined;
  const named = file?.path.endsWith(".ebuild") ? [createAnalysis(workspace, file)] : [];
  const xml = file && baseName(file.path) === "metadata.xml" ? file : context?.metadataXml;
  return [
    ...(context ? newestOf(context) : named).flatMap((ebuild) =>
      about(ebuild.source.path, mentionsInEbuild(ebuild), couldVerify(ebuild)),
    ),
    ...(xml ? about(xml.path, mentionsInXml(xml), false) : []),
  ];
}

/** As in pkgcheck: of each slot, the newest release and the newest live ebuild. */
function newestOf(context: PackageContext): Analysis[] {
  return [
    ...new Map(siblingsOf(context).map(({ slot, isLive, analysis }) => [`${slot} ${isLive}`, analysis])).values(),
  ];
}
