import { readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import type { Metafile } from "esbuild";
import { readPackageManifest, repositoryUrlOf } from "./package-manifest";

export const NOTICES_PATH = "dist/THIRD-PARTY-NOTICES.txt";

const INTRODUCTION = `The files of ebuildkit in this folder include the libraries below, in whole or in part, minified.
Each is under its own licence. Its source code is in the repository that is named with it, and in the
npm package of that name and version. Further notices from the libraries' source files are kept at
the end of the file that includes them.`;

const SEPARATOR = `\n\n${"=".repeat(100)}\n`;
const PACKAGE_FOLDER = /^(.*\/)?node_modules\/(@[^/]+\/)?[^/]+/;
const NOTICE_FILE = /^(licen[cs]e|copying|notice|third-?party-?notices)/i;
const LEGAL_COMMENT = /\/\*![^]*?\*\//g;
const README_LICENCE_SECTION = /^#+ .*licen[cs][^]*/im;

/** By package, what it includes under a licence that its own files do not mention. */
const UNMENTIONED_NOTICES: Readonly<Record<string, string>> = {
  tldts:
    "It includes the Public Suffix List, whose source is at https://publicsuffix.org/list/.\n" +
    "That list is under the Mozilla Public License 2.0, https://mozilla.org/MPL/2.0/.",
};

/** The licences of the npm packages from which esbuild has put any code or data into its outputs. */
export function thirdPartyNotices(metafiles: readonly Pick<Metafile, "outputs">[]): string {
  const included = metafiles
    .flatMap(({ outputs }) => Object.values(outputs))
    .flatMap(({ inputs }) => Object.entries(inputs))
    .flatMap(([path, { bytesInOutput }]) => (bytesInOutput > 0 ? path : []));
  const folders = new Set(included.flatMap((path) => PACKAGE_FOLDER.exec(path)?.[0] ?? []));
  const notices = Array.from(folders, (folder) => noticeOf(folder, included));
  return `${[INTRODUCTION, ...new Set(notices.sort())].join(SEPARATOR)}\n`;
}

function noticeOf(folder: string, includedFiles: readonly string[]): string {
  const { name, version, license, author, repository } = readPackageManifest(folder);
  if (!license) throw new Error(`${name} ${version} declares no licence, so it cannot be bundled.`);
  const heading = [
    `${name} ${version}`,
    `Licence: ${license}`,
    ...(author ? [`Author: ${typeof author === "string" ? author : author.name}`] : []),
    ...(repository ? [`Source: ${repositoryUrlOf(repository)}`] : []),
  ];
  const textsOf = (names: RegExp) =>
    readdirSync(folder, { withFileTypes: true })
      .flatMap((entry) => (entry.isFile() && names.test(entry.name) ? entry.name : []))
      .sort()
      .map((file) => read(join(folder, file)));
  const texts = textsOf(NOTICE_FILE);
  if (texts.length === 0) {
    const ownFiles = includedFiles.filter((path) => path.startsWith(`${folder}/`));
    texts.push(
      ...textsOf(/^readme/i).flatMap((text) => README_LICENCE_SECTION.exec(text)?.[0] ?? []),
      ...new Set(ownFiles.flatMap((path) => read(path).match(LEGAL_COMMENT) ?? [])),
      standardTextOf(license, name),
    );
  }
  return [heading.join("\n"), ...texts, UNMENTIONED_NOTICES[name] ?? []].flat().join("\n\n");
}

/** For a package that names its licence but does not ship the text. */
function standardTextOf(license: string, name: string): string {
  // MIT asks for its text in every copy. Ours has the same words after the copyright line.
  if (license === "MIT") return read("LICENSE").replace(/^[^]*?(?=Permission is)/, "");
  // A link is enough for the Creative Commons licences.
  if (license.startsWith("CC")) return `The licence is at https://spdx.org/licenses/${license}.html`;
  throw new Error(`${name} is under ${license}, but lacks the text of that licence.`);
}

function read(path: string): string {
  return readFileSync(path, "utf8").replaceAll("\r\n", "\n").trim();
}
