import { analyse } from "../../analysis/analyse";
import type { DocumentRequest, Language } from "../language";
import { markdown } from "../markdown";
import { complete } from "./completion/complete";
import { definition } from "./definition";
import { folding } from "./folding";
import { describeTopic, type HelpTopic } from "./help/topics";
import { hover } from "./hover";
import { inlayHints } from "./inlay-hints";
import { links } from "./links";
import { outline } from "./outline";
import { signatureHelp } from "./signature-help";

const analysisOf = ({ workspace, source }: DocumentRequest) => analyse(workspace, source);

/** For ebuilds and eclasses. The source need not be a file on disk. */
export const ebuildLanguage: Language = {
  handles: () => true,
  completion: (request) => complete(analysisOf(request), request.offset, request.triggerCharacter),
  resolveCompletion(request, item) {
    const documentation = markdown(...describeTopic(analysisOf(request), item.data as HelpTopic));
    return documentation.value === "" ? item : { ...item, documentation };
  },
  hover: (request) => hover(analysisOf(request), request.offset),
  signatureHelp: (request) => signatureHelp(analysisOf(request), request.offset),
  definition: (request) => definition(analysisOf(request), request.offset),
  outline: (request) => outline(analysisOf(request)),
  folding: (request) => folding(analysisOf(request)),
  links: (request) => links(analysisOf(request)),
  inlayHints: (request) => inlayHints(analysisOf(request)),
};
