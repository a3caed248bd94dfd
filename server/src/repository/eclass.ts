import { lazy } from "../base/lazy";
import { baseName } from "../base/paths";
import type { SourceFile } from "../base/source-file";
import { parseSyntax } from "../shell/syntax";
import type { Syntax } from "../shell/syntax-model";
import { parseEclassDocs, type EclassDocs } from "./eclass-docs";

export const ECLASS_EXTENSION = ".eclass";

/** The same object until the file or its unsaved text changes, so results can be keyed on it. */
export interface Eclass {
  readonly name: string;
  readonly path: string;
  readonly source: SourceFile;
  /** Some twenty times the size of the text, so it is not kept for long. Key what is read from it on the eclass. */
  readonly syntax: Syntax;
  /** Read on first use, without parsing the code. */
  readonly docs: EclassDocs;
}

export function createEclass(source: SourceFile): Eclass {
  const fileName = baseName(source.path);
  let parsed: WeakRef<Syntax> | undefined;
  const docs = lazy(() => parseEclassDocs(source.text, fileName));
  return {
    name: fileName.slice(0, -ECLASS_EXTENSION.length),
    path: source.path,
    source,
    get syntax() {
      let syntax = parsed?.deref();
      if (!syntax) parsed = new WeakRef((syntax = parseSyntax(source.text)));
      return syntax;
    },
    get docs() {
      return docs();
    },
  };
}
