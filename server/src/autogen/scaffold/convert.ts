import { analyse } from "../../analysis/analyse";
import { METADATA_KEYS, type Analysis } from "../../analysis/model";
import { UserError } from "../../base/errors";
import { baseName, joinPath, parentOf } from "../../base/paths";
import { positionAt } from "../../base/positions";
import type { SourceFile } from "../../base/source-file";
import { firstFew } from "../../base/text";
import { cpvOf } from "../../pms/identity";
import type { Workspace } from "../../repository/workspace";
import { withFollowUps, type Plan } from "../../changes/plan";
import { autogensIn } from "../run/discover";
import { sourceUrisOf } from "../run/source-uris";
import { convertedAutogen } from "./converted-autogen";
import { convertedTemplate } from "./converted-template";
import { artifactPatternsOf, type ArtifactPattern } from "./distfiles";
import { autogenRepositoryOf } from "./new-autogen";

export interface Conversion {
  readonly plan: Plan;
  /** What was proven, and where the autogen takes its version from. */
  readonly summary: string;
}

/** Adds a template and its autogen. The ebuild stays, for the first run to replace. */
export function planConversion(workspace: Workspace, source: SourceFile): Conversion {
  const ebuild = analyse(workspace, source);
  const { identity } = ebuild;
  const directory = parentOf(source.path);
  if (!identity) throw new UserError(`${baseName(source.path)} is not named name-version.ebuild.`);
  const home = joinPath(autogenRepositoryOf(workspace, directory).root, identity.category, identity.name);
  if (home !== directory) throw new UserError(`${baseName(source.path)} is not in its package's folder, ${home}.`);
  const templatePath = joinPath(directory, "templates", `${identity.name}.tmpl`);
  const { files } = workspace.host;
  const existing = [...autogensIn(files, directory), templatePath].find((path) => files.stat(path));
  if (existing) throw new UserError(`${existing} already exists. Remove it to convert the ebuild anew.`);
  const problem = ebuild.syntax.problems[0];
  if (problem) {
    throw new UserError(`Mend line ${positionAt(source, problem.pos).line + 1} first: ${problem.message}`);
  }

  const distfiles = artifactPatternsOf(ebuild, identity);
  const template = convertedTemplate(ebuild, identity.version.base, distfiles);
  const autogen = convertedAutogen(identity, distfiles);
  const autogenPath = joinPath(directory, autogen.fileName);
  const followUps = warningsOf(ebuild, distfiles).map((message) => ({ message, path: autogenPath }));
  const changes = [
    { path: templatePath, before: undefined, after: template.text },
    { path: autogenPath, before: undefined, after: autogen.text },
  ];
  const unknown = METADATA_KEYS.filter((key) => !ebuild.evaluation.metadata[key].isKnown);
  const proof = !template.usesArtifacts
    ? "The template renders back to the same text and metadata."
    : `The template renders back to the same metadata${unknown.length > 0 ? ", as far as that is known" : ""}.`;
  const course = autogen.follows
    ? `follows ${autogen.follows}`
    : `stays at ${identity.version.base} until you change it`;
  return {
    plan: withFollowUps({ title: `Convert ${cpvOf(identity)}`, changes, warnings: [], open: templatePath }, followUps),
    summary: `${proof} ${autogen.fileName} ${course}.`,
  };
}

function warningsOf(ebuild: Analysis, distfiles: readonly ArtifactPattern[]): string[] {
  const about = (chosen: readonly ArtifactPattern[], fault: string): string[] => {
    const names = chosen.map(({ leaf }) => leaf.fileName);
    return names.length > 0 ? [`${firstFew(names, 1)}: ${fault}`] : [];
  };
  return [
    ...about(
      distfiles.filter(({ url }) => url === undefined),
      "without an http or https URL, a run cannot add it to the Manifest.",
    ),
    ...about(
      distfiles.filter(({ url, variation }) => url !== undefined && variation === "other"),
      "the URL is computed from the version, so change it in the autogen along with the version.",
    ),
    ...(sourceUrisOf(ebuild).isComplete
      ? []
      : ["SRC_URI could not be evaluated in full: the autogen may lack a distfile."]),
  ];
}
