import { readFileSync } from "node:fs";
import { createRequire } from "node:module";
import oniguruma from "vscode-oniguruma";
import textmate from "vscode-textmate";
import { contributes } from "../../package.json";

const installed = createRequire(import.meta.url).resolve;
const PATHS = new Map([
  // A copy of the grammar that comes with VS Code.
  ["source.shell", installed("tm-grammars/grammars/shellscript.json")],
  ...contributes.grammars.map(({ scopeName, path }) => [scopeName, path] as const),
]);

const registry = new textmate.Registry({
  onigLib: oniguruma.loadWASM(readFileSync(installed("vscode-oniguruma/release/onig.wasm"))).then(() => oniguruma),
  async loadGrammar(scopeName) {
    const path = PATHS.get(scopeName);
    return path === undefined ? undefined : textmate.parseRawGrammar(readFileSync(path, "utf8"), path);
  },
});

/** The scopes of each character of `text`, by VS Code's own tokenizer and the grammars that package.json declares. */
export async function scopesOf(scopeName: string, text: string) {
  const grammar = (await registry.loadGrammar(scopeName))!;
  let stack = textmate.INITIAL;
  return text.split("\n").flatMap((line) => {
    const { tokens, ruleStack } = grammar.tokenizeLine(line, stack);
    stack = ruleStack;
    const scopes = Array<string[]>(line.length + 1).fill([]);
    for (const token of tokens) scopes.fill(token.scopes, token.startIndex, token.endIndex);
    return scopes;
  });
}
