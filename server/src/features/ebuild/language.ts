import { analyse } from "../../analysis/analyse";
import type { Analysis } from "../../analysis/model";
import { memoize } from "../../base/lazy";
import { touches } from "../../base/source-file";
import { standInRepository } from "../../repository/stand-in";
import { formatScript } from "../format/script";
import type { DocumentRequest, Language } from "../language";
import { markdown } from "../markdown";
import { afterEnter } from "./after-enter";
import { complete } from "./completion/complete";
import { readAheadForCompletion } from "./completion/read-ahead";
import { definition } from "./definition";
import { folding } from "./folding";
import { describeTopic, type HelpTopic } from "./help/topics";
import { hover } from "./hover";
import { flagSubstitutions, inlayHints } from "./inlay-hints";
import { links } from "./links";
import { outline } from "./outline";
import { references } from "./refactor/references";
import { prepareRename, rename } from "./refactor/rename";
import { signatureHelp } from "./signature-help";

export { workspaceSymbols } from "./workspace-symbols";

/** A file outside every repository is still offered the master's eclasses, packages and flags. */
const withRepository = memoize((analysis: Analysis): Analysis => {
  const repository = analysis.repository ? undefined : standInRepository(analysis.workspace);
  return repository ? { ...analysis, repository, evaluation: analysis.evaluation } : analysis;
});

const analysisOf = ({ workspace, source }: DocumentRequest) => withRepository(analyse(workspace, source));

/** For ebuilds and eclasses. The source need not be a file on disk. */
export const ebuildLanguage: Language = {
  handles: () => true,
  completion: (request) => complete(analysisOf(request), request.offset, request.triggerCharacter),
  resolveCompletion(request, item) {
    const documentation = markdown(...describeTopic(analysisOf(request), item.data as HelpTopic));
    return documentation.value === "" ? item : { ...item, documentation };
  },
  readAhead: (request) => readAheadForCompletion(analysisOf(request)),
  afterEnter,
  showsRun({ offset, ...request }) {
    const analysis = analysisOf(request);
    if (analysis.kind !== "ebuild") return false;
    if (offset === undefined) return flagSubstitutions(analysis).length > 0;
    return analysis.syntax.references.some(({ inFunction, nameSpan }) => inFunction && touches(nameSpan, offset));
  },
  hover: (request) => hover(analysisOf(request), request.offset),
  signatureHelp: (request) => signatureHelp(analysisOf(request), request.offset),
  definition: (request) => definition(analysisOf(request), request.offset),
  references: (request) => references(analysisOf(request), request.offset),
  prepareRename: (request) => prepareRename(analysisOf(request), request.offset),
  rename: (request, newName) => rename(analysisOf(request), request.offset, newName),
  outline: (request) => outline(analysisOf(request)),
  folding: (request) => folding(analysisOf(request)),
  links: (request) => links(analysisOf(request)),
  inlayHints: (request) => inlayHints(analysisOf(request)),
  format: ({ source }) => formatScript(source),
};
