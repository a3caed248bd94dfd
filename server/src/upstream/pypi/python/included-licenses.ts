// The licences of code that a project has taken from others, which its metadata seldom names.

import { identifierOfText } from "../../drafting/license-names";
import { packageFoldersOf } from "./packages";
import type { Project } from "./project";
import { isInTestFolder } from "./tests/imports";

const LICENSE_FILE = /\/(?:[\w.]+[-_.])?(?:LICEN[CS]E|COPYING)(?:\.(?:txt|md|rst))?$/i;
const CODE = /\.(?:py|pyx|c|cc|cpp|h)$/;
const HEADER_LENGTH = 1000;
/** Only a single licence: a choice may well include the project's own. */
const SPDX_TAG = /SPDX-License-Identifier: *([\w.+-]+) *(?:\*\/)?\r?$/m;

/** SPDX identifiers, from the licence files and the headers inside the packages that are installed. */
export function includedLicensesOf(project: Project): string[] {
  const { tree } = project;
  const folders = packageFoldersOf(project);
  const identifiers = tree.paths
    .filter((path) => folders.some((folder) => path.startsWith(`${folder}/`)) && !isInTestFolder(path))
    .flatMap((path) => {
      if (CODE.test(path)) return SPDX_TAG.exec(tree.read(path)?.slice(0, HEADER_LENGTH) ?? "")?.[1] ?? [];
      // A project that writes other projects has their licences as templates.
      return (LICENSE_FILE.test(path) && !/template/i.test(path) && identifierOfText(tree.read(path) ?? "")) || [];
    });
  return [...new Set(identifiers)];
}
