import { indexPathOf } from "../../server/src/upstream/cargo/crate-index";
import { forgeDownloadAt } from "../../server/src/upstream/git/forge-urls";
import type { Recognised } from "../../server/src/upstream/lookup";
import type { Packaging } from "../../server/src/upstream/packaging";

/** A project's tags that are older than any ebuild, so that its list has a usual length. */
const OLD_TAGS = Array.from({ length: 50 }, (_, index) => `v0.0.0.${index}`);
const COMMIT = "0".repeat(40);

/** What a stand-in answers, by `/HOST/PATH`, if each project has made one release since its ebuild. */
export function pagesFor(
  packages: readonly { packaging: Packaging; source: Recognised | undefined }[],
): Map<string, string> {
  const pages = new Map<string, string>();
  for (const { packaging, source } of packages) {
    const current = packaging.version.base;
    const next = packaging.version.numbers.join(".").replace(/\d+$/, (digits) => String(BigInt(digits) + 1n));
    const urls = [...packaging.urls, ...packaging.at(next).urls];
    const [url, text] = (source && pageOf(source, [current, next], urls)) ?? [];
    if (url === undefined) continue;
    const path = url.replace(/^\w+:\//, "");
    // Several packages may share a repository or a folder.
    pages.set(path, (/^[[{]/.test(text ?? "") ? "" : (pages.get(path) ?? "")) + text);
  }
  return pages;
}

function pageOf({ upstream, project: { name } }: Recognised, versions: string[], urls: string[]) {
  const links = (targets: string[]) => targets.map((target) => `<a href="${target}">${target}</a>\n`).join("");
  switch (upstream.key) {
    case "git": {
      const named = urls.flatMap((url) => forgeDownloadAt(url)?.refs ?? []).filter((ref) => !/^\w{40}$/.test(ref));
      const tags = [...OLD_TAGS, ...(named.length > 0 ? named : versions)];
      const lines = tags.map((tag) => `${COMMIT}\trefs/tags/${tag}\n`);
      return [`${name}/info/refs?service=git-upload-pack`, lines.join("")];
    }
    case "pypi":
      return [`https://pypi.org/simple/${name}/`, links(versions.map((version) => `${name}-${version}.tar.gz`))];
    case "crates":
      return [
        `https://index.crates.io/${indexPathOf(name)}`,
        versions.map((vers) => JSON.stringify({ vers })).join("\n"),
      ];
    case "cpan":
      return [`https://fastapi.metacpan.org/v1/release/${name}`, JSON.stringify({ version: `v${versions.at(-1)}` })];
    case "rubygems":
      return [
        `https://rubygems.org/api/v1/versions/${name}.json`,
        JSON.stringify(versions.map((number) => ({ number }))),
      ];
    case "hackage":
      return [`https://hackage.haskell.org/package/${name}/preferred`, JSON.stringify({ "normal-version": versions })];
    case "listing":
      return [name, links(urls)];
    default:
      return undefined;
  }
}
