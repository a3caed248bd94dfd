import { CLEAN_EBUILD, expectFindings, expectFix, WIDGET_EBUILD } from "../../../support/findings";
import type { Files } from "../../../support/memory-host";

export const XML = "//- app-misc/widget/metadata.xml\n";

export const GENTOO = { "profiles/repo_name": "gentoo\n" };

const lines = (body: string) => (body.startsWith("\n") ? body.slice(1).replace(/^ {6}/gm, "") : body);

const file = (body: string) => `${XML}<pkgmetadata>\n${lines(body)}\n</pkgmetadata>`;

export const setup = (files: Files = {}) => ({ files: { [WIDGET_EBUILD]: CLEAN_EBUILD, ...files } });

export const check = (codes: string | string[], body: string, files?: Files) =>
  expectFindings(codes, file(body), setup(files));

export const fix = (code: string, before: string, after: string, files?: Files) =>
  expectFix(code, file(before), file(after), setup(files));
