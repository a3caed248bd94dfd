import { createAnalysis } from "../../../analysis/analyse";
import { baseName } from "../../../base/paths";
import { sourceFromText } from "../../../base/source-file";
import type { Context } from "../context";
import type { LinkedDraft } from "../dependencies/links";
import { composeEbuild } from "./compose";
import type { PythonFields } from "./fields";
import { notesOf, type Decision } from "../../drafting/notes";
import { sourceLinesOf } from "./source-lines";

export interface ProvenEbuild extends Decision<string> {
  readonly distfileName: string;
  readonly isVerified: boolean;
}

/**
 * The ebuild, evaluated with the repository's eclasses to see that SRC_URI and S are the archive's. If pypi.eclass
 * derives others, they are spelled out instead.
 */
export function provenEbuild(
  context: Context,
  draft: LinkedDraft,
  fields: PythonFields,
  path: string,
  publisher: string | undefined,
  canUseEclass = context.eclasses.hasPypi,
): ProvenEbuild {
  const lines = sourceLinesOf(draft, draft.sources, canUseEclass, publisher);
  const ebuild = composeEbuild(context, draft, fields, lines);
  const { evaluation } = createAnalysis(context.workspace, sourceFromText(path, ebuild.value));
  const [url, arrow, newName] = evaluation.metadata.SRC_URI.words;
  const [s] = evaluation.expand('"${S}"');
  const isKnown = url?.isKnown && s?.isKnown;
  const fetched = arrow?.text === "->" ? newName?.text : baseName(url?.text ?? "");
  const agrees =
    fetched === lines.distfileName && s?.text === `\${WORKDIR}${lines.topDirectory && `/${lines.topDirectory}`}`;
  const isRefuted = !agrees && evaluation.isComplete;
  if (isRefuted && lines.usesPypiEclass) return provenEbuild(context, draft, fields, path, publisher, false);

  const messages = evaluation.problems.map(({ message }) => `the repository's eclasses refuse the ebuild: ${message}`);
  if (isRefuted && isKnown) messages.push("SRC_URI or S does not match the archive");
  else if (!agrees && lines.usesPypiEclass)
    messages.push("SRC_URI and S could not be checked against the repository's eclasses");
  const notes = [...ebuild.notes, ...notesOf(messages)];
  return { value: ebuild.value, notes, distfileName: lines.distfileName, isVerified: lines.isVerified };
}
