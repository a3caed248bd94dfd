import { PROFILE_PATH } from "../repository/profile-files/kinds";
import type { DocumentRequest, Language } from "./language";
import { safeWhileTyping } from "./while-typing";

/** Each is loaded when a file that may be its own is first asked about, so an ebuild pays for no other. */
const LANGUAGES: readonly { readonly path: RegExp; load(): Promise<Language> }[] = [
  { path: /\.(ebuild|eclass)$/, load: async () => (await import("./ebuild/language")).ebuildLanguage },
  { path: /\/metadata\.xml$/, load: async () => (await import("./metadata-xml/language")).metadataXmlLanguage },
  { path: /\.tmpl$/, load: async () => (await import("./template/language")).templateLanguage },
  { path: /\/autogen\.yaml$/, load: async () => (await import("./autogen-yaml/language")).autogenYamlLanguage },
  { path: /\.py$/, load: async () => (await import("./autogen-python/language")).autogenPythonLanguage },
  { path: PROFILE_PATH, load: async () => (await import("./profiles/language")).profilesLanguage },
];

export async function languageOf(request: DocumentRequest): Promise<Language | undefined> {
  const language = await LANGUAGES.find(({ path }) => path.test(request.source.path))?.load();
  if (!language?.handles(request)) return undefined;
  // Most of a Python file is not ours to complete, so the editor's own suggestions must stay.
  return request.source.path.endsWith(".py") ? language : safeWhileTyping(language);
}
