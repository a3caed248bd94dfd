import { memoize } from "../../base/lazy";
import type { SourceFile } from "../../base/source-file";
import type { Unknowns } from "./model";

/** What the text of an autogen.py or a generator shows without running it. */
export interface ScriptReading extends Unknowns {
  /** The keys that it stores into some dict, and so may change. */
  readonly assignedKeys: ReadonlySet<string>;
  /** The `.tmpl` files that it names. */
  readonly templateNames: readonly string[];
}

/** Ways to pass on a variable without spelling its name. */
const OPEN_ENDED = [
  /\*\*(?!pkginfo\b)[\w{(]|\|=|\.(?:update|setdefault|template_args)\b/,
  /\bpkginfo(?:\[(?!["']\w+["']\])|\s*=(?!=))/,
  /\b(?:pyhelper|golang|rust|common_init|preprocess_packages|exec|eval)\b/,
  /^\s*from\s+\./m,
];

export const readScript = memoize(({ text }: SourceFile): ScriptReading => {
  const words = new Set(text.match(/\w+/g));
  const isOpenEnded = OPEN_ENDED.some((pattern) => pattern.test(text));
  const captured = (pattern: RegExp) => [...new Set([...text.matchAll(pattern)].map(([, found = ""]) => found))];
  const givenTo = (name: string, value: string) => {
    const found = captured(
      new RegExp(String.raw`\b${name}(?:["']\]?)? *[=:] *(?:\w+ *= *)?${value} *(?:[,)}#]|$)`, "gm"),
    );
    return found.filter((other) => other !== name);
  };
  const onlyLiteralOf = (name: string) => {
    const [literal, second] = givenTo(name, String.raw`["']([^"'\\{}\n]+)["']`);
    return second === undefined ? literal : undefined;
  };
  return {
    assignedKeys: new Set(captured(/\[["'](\w+)["']\]\s*\+?=(?!=)/g)),
    passedNames: text.split("BreezyBuild(").slice(1).flatMap(keywordsOf),
    templateNames: captured(/["']([\w.+-]+\.tmpl)["']/g),
    chanceOf: (name) => (words.has(name) ? "named" : isOpenEnded ? "possible" : "never"),
    literalOf(name) {
      if (!words.has(name)) return undefined;
      const [alias] = givenTo(name, String.raw`([A-Za-z_]\w*)`);
      return onlyLiteralOf(name) ?? (alias && onlyLiteralOf(alias));
    },
  };
});

/** `call` is the text after a call's opening bracket. */
function keywordsOf(call: string): string[] {
  const keywords: string[] = [];
  let depth = 0;
  for (const [token, keyword] of call.matchAll(/"[^"\n]*"|'[^'\n]*'|#.*|\b(\w+) *=(?!=)|[()]/g)) {
    depth += token === "(" ? 1 : token === ")" ? -1 : 0;
    if (depth < 0) break;
    if (keyword && depth === 0) keywords.push(keyword);
  }
  return keywords;
}
