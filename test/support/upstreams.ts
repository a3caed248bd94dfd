import { createHash } from "node:crypto";
import { gzipSync } from "node:zlib";
import { pack } from "tar-stream";

// What GitHub, PyPI and a listing answer, as routes of a stand-in: `https://HOST/PATH` is `/HOST/PATH`.

export const shaOf = (tag: string) => createHash("sha1").update(tag).digest("hex");

export interface Release {
  tag: string;
  assets?: string[];
  prerelease?: boolean;
  draft?: boolean;
}

/** Each release has a tag, and each file holds its own path. */
export function gitHubProject(project: string, given: (string | Release)[], description: string | null = "A tool") {
  const [api, web] = [`/api.github.com/repos/${project}`, `/github.com/${project}`];
  const all = given.map((release) => (typeof release === "string" ? { tag: release } : release));
  const routes: Record<string, { json?: unknown; body?: string }> = { [api]: { json: { description } } };
  const file = (path: string) => ((routes[path] = { body: path }), `https:/${path}`);
  const releases = all.map(({ tag, assets = [], prerelease = false, draft = false }) => {
    routes[`${api}/git/refs/tags/${tag}`] = { json: { object: { sha: shaOf(tag) } } };
    file(`${web}/tarball/${shaOf(tag)}`);
    file(`${web}/archive/refs/tags/${tag}.tar.gz`);
    const files = assets.map((name) => ({
      name,
      browser_download_url: file(`${web}/releases/download/${tag}/${name}`),
    }));
    return { tag_name: tag, prerelease, draft, assets: files };
  });
  const tags = all.map(({ tag }) => ({ name: tag, commit: { sha: shaOf(tag) } }));
  for (let page = 0; page * 100 <= all.length; page++) {
    for (const [list, items] of Object.entries({ releases, tags })) {
      routes[`${api}/${list}?per_page=100&page=${page + 1}`] = { json: items.slice(page * 100, page * 100 + 100) };
    }
  }
  return routes;
}

export async function tarball(files: Record<string, string>) {
  const archive = pack();
  for (const [name, text] of Object.entries(files)) archive.entry({ name, mtime: new Date(0) }, text);
  archive.finalize();
  const chunks: Uint8Array[] = [];
  for await (const chunk of archive) chunks.push(chunk as Uint8Array);
  return gzipSync(Buffer.concat(chunks));
}

/** `versions` maps each to its `requires_python`; every sdist holds `files`. */
export async function pypiProject(
  name: string,
  versions: Record<string, string | null>,
  files: Record<string, string> = { "setup.py": "" },
) {
  const routes: Record<string, { json?: unknown; body?: Uint8Array }> = {};
  const releases: Record<string, unknown> = {};
  for (const [version, requires_python] of Object.entries(versions)) {
    const top = `${name.replaceAll("-", "_")}-${version}`;
    const path = `/files.pythonhosted.org/packages/source/${name[0]}/${name}/${top}.tar.gz`;
    const members = Object.entries(files).map(([file, text]) => [`${top}/${file}`, text]);
    routes[path] = { body: await tarball(Object.fromEntries(members)) };
    releases[version] = [{ packagetype: "sdist", url: `https:/${path}`, requires_python }];
  }
  const info = {
    version: Object.keys(versions).at(-1),
    summary: 'Makes "widgets" for $USER.',
    home_page: "https://example.org/",
    classifiers: ["License :: OSI Approved :: MIT License"],
  };
  routes[`/pypi.org/pypi/${name}/json`] = { json: { info, releases } };
  return routes;
}

export function listing(address: string, names: string[]) {
  const files = names.map((name) => [`/${address}${name}`, name]);
  return Object.fromEntries([[`/${address}`, names.map((name) => `<a href="${name}">x</a>`).join("\n")], ...files]);
}

/** The tags of a repository such as `github.com/owner/name`, as a plain web server lists them for git. */
export const gitTags = (repository: string, tags: readonly string[]) => ({
  [`/${repository}/info/refs?service=git-upload-pack`]: tags.map((tag) => `${shaOf(tag)}\trefs/tags/${tag}\n`).join(""),
});
