// The editor's client reads this file too, so it must stay free of Jinja and YAML.

export const VALUES_FILE_SUFFIX = ".preview.jsonc";

const EBUILD_LINE = /^[ \t]*(?:EAPI=|KEYWORDS=["{]|SRC_URI=["{]|inherit [\w{])/m;

/** Many tools name their templates `.tmpl`, so only the text can tell. */
export function isEbuildTemplate({ path, text }: { readonly path: string; readonly text: string }): boolean {
  return path.endsWith(".tmpl") && (path.endsWith(".ebuild.tmpl") || EBUILD_LINE.test(text));
}

export function isAutogenYaml(path: string): boolean {
  return path.endsWith("/autogen.yaml");
}

/** metatools passes over such a file, so nothing here runs or previews it, and the check says why. */
export function isMisnamedAutogen(path: string): boolean {
  return path.endsWith("/autogen.yml");
}

/** By its name alone. */
export function isAutogenFile(path: string): boolean {
  return path.endsWith(".tmpl") || isAutogenYaml(path) || isMisnamedAutogen(path) || isAutogenScript(path);
}

export function isAutogenScript(path: string): boolean {
  return path.endsWith("/autogen.py");
}
