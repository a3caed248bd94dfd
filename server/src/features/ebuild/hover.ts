import type { Hover } from "vscode-languageserver-types";
import type { Analysis } from "../../analysis/model";
import { parentOf, relativePath } from "../../base/paths";
import { uriOf } from "../../base/positions";
import { hoverAt, inlineCode, markdownLink } from "../markdown";
import type { Paragraphs } from "./help/documentation";
import { describePackageFlag } from "./help/flags";
import { describeTopic } from "./help/topics";
import { describeVariableAt } from "./help/variables";
import { mentionAt, type Mention } from "./mentions";

const MAX_FILES_LISTED = 20;

export function hover(analysis: Analysis, offset: number): Hover | undefined {
  const mention = mentionAt(analysis, offset);
  return mention && hoverAt(analysis.source, mention.span, describeMention(analysis, mention));
}

function describeMention(analysis: Analysis, mention: Mention): Paragraphs {
  switch (mention.kind) {
    case "variable":
      return describeVariableAt(analysis, mention);
    case "package":
      return describeTopic(analysis, { kind: "package", name: mention.atom });
    case "flag":
      return mention.atom
        ? describePackageFlag(analysis, mention.name, mention.atom)
        : describeTopic(analysis, mention);
    case "file":
      return mention.paths.slice(0, MAX_FILES_LISTED).map((path) => {
        const name = relativePath(parentOf(analysis.source.path), path);
        return analysis.workspace.host.files.stat(path) ? markdownLink(name, uriOf(path)) : inlineCode(name);
      });
    default:
      return describeTopic(analysis, mention);
  }
}
