import { isEbuildTemplate } from "../../autogen/file-kinds";
import { goSyntaxIn } from "../../autogen/go-template";
import type { Language } from "../language";
import { bashFeatures } from "./bash-features";
import { completeJinja } from "./jinja-completion";
import { defineJinja, hoverJinja } from "./jinja-hover";
import { tagAt } from "./probe";

/** Jinja within the tags, and an ebuild around them. A Go template has only the latter. */
export const templateLanguage: Language = {
  ...bashFeatures,
  handles: ({ source }) => isEbuildTemplate(source),
  completion(request) {
    const tag = tagAt(request.source, request.offset);
    if (!tag) return bashFeatures.completion(request);
    return goSyntaxIn(request.source) ? undefined : completeJinja(request, tag);
  },
  hover(request) {
    const tag = tagAt(request.source, request.offset);
    if (!tag) return bashFeatures.hover(request);
    return goSyntaxIn(request.source) ? undefined : hoverJinja(request, tag);
  },
  definition: (request) =>
    tagAt(request.source, request.offset) ? defineJinja(request) : bashFeatures.definition(request),
};
