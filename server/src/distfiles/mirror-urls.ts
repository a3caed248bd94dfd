/** A `mirror://` URL on each server that `basesOf` gives for its name. Any other URL stands for itself. */
export function expandMirrorUrl(url: string, basesOf: (mirror: string) => readonly string[]): string[] {
  const [, mirror, path] = /^mirror:\/\/([^/]*)\/(.*)$/.exec(url) ?? [];
  return mirror === undefined ? [url] : basesOf(mirror).map((base) => `${withoutSlash(base)}/${path}`);
}

export function withoutSlash(base: string): string {
  return base.replace(/\/+$/, "");
}
