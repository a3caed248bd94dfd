import type { DocumentLink, Location } from "vscode-languageserver-types";
import { joinPath } from "../../base/paths";
import { rangeOf } from "../../base/positions";
import { touches } from "../../base/source-file";
import { metadataXmlOf, type WrittenFlag } from "../../repository/metadata-xml";
import { pageOf } from "../../repository/remote-ids";
import { locationsOf, startOfFile } from "../ebuild/locations";
import { bestEbuild } from "../ebuild/packages";
import type { CursorRequest, DocumentRequest } from "../language";
import { elementsAt } from "./cursor";
import { declarationsOf, viewpointOf } from "./package-facts";

export function flagAt({ source, offset }: CursorRequest): WrittenFlag | undefined {
  return metadataXmlOf(source).flags.find(({ nameSpan }) => touches(nameSpan, offset));
}

export function definition(request: CursorRequest): Location[] {
  const { workspace, source, offset } = request;
  const written = flagAt(request);
  if (written) {
    return declarationsOf(request, written.name).flatMap(({ ebuild, flag }) =>
      locationsOf(ebuild, [flag.place ?? ebuild.source.path]),
    );
  }
  const { name, text = "", textSpan } = elementsAt(source, offset).at(-1)?.element ?? {};
  if (!textSpan || !touches(textSpan, offset)) return [];
  if (name === "pkg") return locationsOf(request, [bestEbuild(viewpointOf(request), text)?.path]);
  const holders = name === "cat" ? (workspace.repositoryOf(source.path)?.lineage ?? []) : [];
  return holders
    .filter(({ own }) => own.categories().includes(text))
    .flatMap(({ root }) => workspace.readSource(joinPath(root, text, "metadata.xml")) ?? [])
    .map(({ path }) => startOfFile(path));
}

export function links({ source }: DocumentRequest): DocumentLink[] {
  return metadataXmlOf(source).remoteIds.flatMap((remoteId) => {
    const target = pageOf(remoteId);
    const span = remoteId.element.textSpan;
    return target && span ? { range: rangeOf(source, span), target } : [];
  });
}
