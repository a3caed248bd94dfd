import * as lsp from "vscode-languageserver";
import { knownTags, knowsKind, type Client } from "./client";
import { adaptMarkup } from "./plain-text";

export function adaptDiagnostic({ capabilities }: Client, diagnostic: lsp.Diagnostic): lsp.Diagnostic {
  const { publishDiagnostics, diagnostic: pulled } = capabilities.textDocument ?? {};
  const support = { ...publishDiagnostics, ...pulled };
  return {
    ...diagnostic,
    tags: knownTags(support.tagSupport, diagnostic.tags),
    relatedInformation: support.relatedInformation ? diagnostic.relatedInformation : undefined,
    codeDescription: support.codeDescriptionSupport ? diagnostic.codeDescription : undefined,
  };
}

export function adaptHover(client: Client, hover: lsp.Hover): lsp.Hover {
  if (!lsp.MarkupContent.is(hover.contents)) return hover;
  // A bare string would be read as Markdown.
  const formats = client.capabilities.textDocument?.hover?.contentFormat ?? ["plaintext"];
  return { ...hover, contents: adaptMarkup(client, hover.contents, formats) };
}

export function adaptSignatureHelp(client: Client, help: lsp.SignatureHelp): lsp.SignatureHelp {
  const support = client.capabilities.textDocument?.signatureHelp?.signatureInformation ?? {};
  const documented = <Part extends Pick<lsp.SignatureInformation, "documentation">>(part: Part): Part => ({
    ...part,
    documentation: part.documentation && adaptMarkup(client, part.documentation, support.documentationFormat),
  });
  const signatures = help.signatures.map((signature) => ({
    ...documented(signature),
    parameters: signature.parameters?.map(documented).map(({ label, ...parameter }) => {
      const isUnderstood = typeof label === "string" || support.parameterInformation?.labelOffsetSupport;
      return { ...parameter, label: isUnderstood ? label : signature.label.slice(...label) };
    }),
  }));
  return { ...help, signatures };
}

export function adaptDefinition(
  { capabilities }: Client,
  answer: lsp.Location | (lsp.Location | lsp.LocationLink)[],
): typeof answer {
  if (!Array.isArray(answer) || capabilities.textDocument?.definition?.linkSupport) return answer;
  return answer.map((place) => ("uri" in place ? place : { uri: place.targetUri, range: place.targetSelectionRange }));
}

function symbolKindFor(support: Parameters<typeof knowsKind>[0], kind: lsp.SymbolKind): lsp.SymbolKind {
  return knowsKind(support, kind) ? kind : lsp.SymbolKind.Variable;
}

export function adaptOutline(
  { capabilities }: Client,
  outline: lsp.DocumentSymbol[],
  { textDocument: { uri } }: lsp.DocumentSymbolParams,
): lsp.DocumentSymbol[] | lsp.SymbolInformation[] {
  const support = capabilities.textDocument?.documentSymbol ?? {};
  const nested = (symbol: lsp.DocumentSymbol): lsp.DocumentSymbol => ({
    ...symbol,
    kind: symbolKindFor(support.symbolKind, symbol.kind),
    children: symbol.children?.map(nested),
  });
  const flat = (symbols: lsp.DocumentSymbol[], containerName?: string): lsp.SymbolInformation[] =>
    symbols.flatMap(({ name, kind, range, children = [] }) => [
      { name, kind, location: { uri, range }, containerName },
      ...flat(children, name),
    ]);
  return support.hierarchicalDocumentSymbolSupport ? outline.map(nested) : flat(outline.map(nested));
}

export function adaptWorkspaceSymbols({ capabilities }: Client, symbols: lsp.WorkspaceSymbol[]): lsp.WorkspaceSymbol[] {
  const support = capabilities.workspace?.symbol?.symbolKind;
  return symbols.map((symbol) => ({ ...symbol, kind: symbolKindFor(support, symbol.kind) }));
}

export function adaptLinks(client: Client, links: lsp.DocumentLink[]): lsp.DocumentLink[] {
  const hasTooltips = client.capabilities.textDocument?.documentLink?.tooltipSupport;
  return links
    .filter(({ target = "" }) => client.canFollow(target))
    .map((link) => (hasTooltips ? link : { ...link, tooltip: undefined }));
}

export function adaptCodeLenses(client: Client, lenses: lsp.CodeLens[]): lsp.CodeLens[] {
  return lenses.filter(({ command }) => !command || client.canRun(command));
}
