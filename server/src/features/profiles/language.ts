import { profileFileAt } from "../../repository/profile-files/kinds";
import { describePackage } from "../ebuild/help/packages";
import type { HelpTopic } from "../ebuild/help/topics";
import type { Language } from "../language";
import { markdown } from "../markdown";
import { complete } from "./completion";
import { definition } from "./definition";
import { documentOf } from "./document";
import { hover } from "./hover";

export const profilesLanguage: Language = {
  handles: ({ workspace, source }) => profileFileAt(workspace, source.path) !== undefined,
  completion(request) {
    const document = documentOf(request);
    return document && complete(document, request.offset, request.triggerCharacter);
  },
  resolveCompletion(request, item) {
    const document = documentOf(request);
    const { name } = item.data as HelpTopic;
    return document ? { ...item, documentation: markdown(...describePackage(document, name)) } : item;
  },
  hover(request) {
    const document = documentOf(request);
    return document && hover(document, request.offset);
  },
  definition(request) {
    const document = documentOf(request);
    return document ? definition(document, request.offset) : [];
  },
};
