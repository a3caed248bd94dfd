import type { Location, Range, WorkspaceEdit } from "vscode-languageserver-types";
import { UserError } from "../../base/errors";
import { rangeOf } from "../../base/positions";
import { references as referencesInEbuild } from "../ebuild/refactor/references";
import { prepareRename as prepareRenameInEbuild, rename as renameInEbuild } from "../ebuild/refactor/rename";
import type { CursorRequest } from "../language";
import { flagAt } from "./navigation";
import { declarationsOf } from "./package-facts";

/** The flag under the cursor, and its place in the IUSE of an ebuild, where the work is done. */
function declarationAt(request: CursorRequest) {
  const written = flagAt(request);
  const found = written && declarationsOf(request, written.name).findLast(({ flag }) => flag.place && !flag.eclass);
  return found?.flag.place && written && { written, ebuild: found.ebuild, offset: found.flag.place.span.end };
}

function renamableAt(request: CursorRequest) {
  const declaration = declarationAt(request);
  if (!declaration) throw new UserError("Only a flag that an ebuild of the package writes in IUSE can be renamed.");
  return declaration;
}

export async function references(request: CursorRequest): Promise<Location[]> {
  const declaration = declarationAt(request);
  return declaration ? referencesInEbuild(declaration.ebuild, declaration.offset) : [];
}

export function prepareRename(request: CursorRequest): Range {
  const { written, ebuild, offset } = renamableAt(request);
  prepareRenameInEbuild(ebuild, offset);
  return rangeOf(request.source, written.nameSpan);
}

export function rename(request: CursorRequest, newName: string): Promise<WorkspaceEdit> {
  const { ebuild, offset } = renamableAt(request);
  return renameInEbuild(ebuild, offset, newName);
}
