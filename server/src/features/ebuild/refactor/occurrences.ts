import type { Analysis, Place } from "../../../analysis/model";
import { joinPath, parentOf } from "../../../base/paths";
import { metadataXmlOf } from "../../../repository/metadata-xml";
import type { FunctionDefinition } from "../../../shell/syntax-model";
import { mentionAt, mentionsNamed, type Mention, type MentionOf } from "../mentions";
import { packageNameOf } from "../packages";
import { localDeclaration } from "../scope";

/** The function that a variable is local to. */
type Owner = FunctionDefinition | "global";

export function mentionsOfKind<Kind extends Mention["kind"]>(
  analysis: Analysis,
  kind: Kind,
  name: string,
): MentionOf<Kind>[] {
  return mentionsNamed(analysis, name).filter((mention): mention is MentionOf<Kind> => mention.kind === kind);
}

/** The mentions of the same variable in the file. In bash, a function sees the locals of those that call it. */
export function sameVariable(
  analysis: Analysis,
  target: Pick<MentionOf<"variable">, "name" | "inFunction">,
): { mentions: MentionOf<"variable">[]; isGlobal: boolean } {
  const { recovered } = analysis.syntax;
  const { name } = target;
  const known = new Map<string, readonly Owner[]>();
  function ownersIn(inFunction: FunctionDefinition | undefined): readonly Owner[] {
    const definition = recovered.functions.find(({ nameSpan }) => nameSpan.pos === inFunction?.nameSpan.pos);
    if (!definition) return ["global"];
    const declared = localDeclaration(recovered, name, definition)?.inFunction;
    const remembered = declared ? [declared] : known.get(definition.name);
    if (remembered) return remembered;
    // Empty meanwhile, which ends a recursion.
    known.set(definition.name, []);
    const calls = mentionsOfKind(analysis, "function", definition.name).filter(
      ({ span }) => span.pos !== definition.nameSpan.pos,
    );
    const callers = calls.map(({ span }) =>
      recovered.functions.findLast(({ node }) => node.pos <= span.pos && span.end <= node.end),
    );
    const owners = [...new Set(callers.flatMap(ownersIn))];
    known.set(definition.name, owners.length > 0 ? owners : ["global"]);
    return ownersIn(definition);
  }
  const all = mentionsOfKind(analysis, "variable", name).map((mention) => ({
    mention,
    owners: ownersIn(mention.inFunction),
  }));
  const wanted = new Set(ownersIn(target.inFunction));
  // A helper that two functions call ties their locals together.
  for (const owner of wanted) {
    for (const { owners } of all) if (owners.includes(owner)) owners.forEach((other) => wanted.add(other));
  }
  const mentions = all.filter(({ owners }) => owners.some((owner) => wanted.has(owner))).map(({ mention }) => mention);
  return { mentions, isGlobal: wanted.has("global") };
}

/** Text that may name the package, in full or through a variable such as `dev-libs/${PN}-core`. */
export function mayNamePackage(qualifiedName: string): RegExp {
  const [category = "", name = ""] = qualifiedName.replace(/[+.]/g, "\\$&").split("/");
  return new RegExp(`${category}/${name}(?![\\w+])|${category}/[\\w+-]*\\$|\\$\\{CATEGORY\\}/`, "g");
}

export function mentionsOfPackage(analysis: Analysis, qualifiedName: string): MentionOf<"package">[] {
  const starts = Array.from(
    analysis.source.text.matchAll(mayNamePackage(qualifiedName)),
    ({ 0: text, index }) => index + text.indexOf("/"),
  );
  return starts
    .map((offset) => mentionAt(analysis, offset))
    .filter(
      (mention): mention is MentionOf<"package"> => mention?.kind === "package" && mention.name === qualifiedName,
    );
}

/** Where a file asks for the flag of a package, as in `category/name[flag]`. */
export function useDependenciesOn(analysis: Analysis, qualifiedName: string, flag: string): MentionOf<"flag">[] {
  return mentionsOfKind(analysis, "flag", flag).filter(({ atom }) => atom && packageNameOf(atom) === qualifiedName);
}

/** In the metadata.xml beside an ebuild, once for each language and restriction. */
export function descriptionsOfFlag({ workspace, source: ebuild }: Analysis, flag: string): Place[] {
  const source = workspace.readSource(joinPath(parentOf(ebuild.path), "metadata.xml"));
  const written = source ? metadataXmlOf(source).flags.filter(({ name }) => name === flag) : [];
  return written.flatMap(({ nameSpan }) => (source ? [{ path: source.path, span: nameSpan }] : []));
}
