import { categoryContextOf, packageContextOf } from "../../checks/contexts";
import { parentOf } from "../../base/paths";
import { declaredRootOf } from "../../repository/metadata-xml";
import { formatXml } from "../format/xml";
import type { Language } from "../language";
import { complete } from "./completion";
import { hover } from "./hover";
import { definition, links } from "./navigation";
import { prepareRename, references, rename } from "./refactor";

export const metadataXmlLanguage: Language = {
  handles({ workspace, source }) {
    const folder = parentOf(source.path);
    return Boolean(
      declaredRootOf(source) ??
      packageContextOf(workspace, folder) ??
      categoryContextOf(workspace, folder) ??
      // A package whose first ebuild is yet to be written or generated.
      categoryContextOf(workspace, parentOf(folder)),
    );
  },
  completion: complete,
  hover,
  definition,
  links,
  references,
  prepareRename,
  rename,
  format: ({ source }) => formatXml(source),
};
