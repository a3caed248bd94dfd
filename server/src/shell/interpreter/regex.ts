import { createContext, Script } from "node:vm";
import { LRUCache } from "lru-cache";
import { lazy } from "../../base/lazy";
import { escapeRegex } from "../../base/text";
import { BudgetExceeded, LIMITS, spend, spendOnText, type Budget } from "./budget";
import { hasCollation, readBracket } from "./patterns";

interface CompiledRegex {
  readonly regex: RegExp | undefined;
  /** A match tries at most about length ** degree paths. Infinite when a group repeats. */
  readonly degree: number;
}

/** Paths that the engine tries in a few milliseconds. */
const SAFE_PATHS = 5_000_000;

const regexes = new LRUCache<string, CompiledRegex>({ max: 500 });
const watched = lazy(() => ({ script: new Script("match()"), context: createContext({}) }));

/** Matches a POSIX extended expression. Null is no match; undefined is an expression that cannot be read. */
export function matchRegex(
  budget: Budget,
  source: string,
  text: string,
  ignoresCase: boolean,
): RegExpExecArray | null | undefined {
  const key = `${Number(ignoresCase)}${source}`;
  let compiled = regexes.get(key);
  if (!compiled) regexes.set(key, (compiled = translate(source, ignoresCase)));
  const { regex, degree } = compiled;
  if (!regex) return undefined;
  let paths = 1;
  for (let taken = 1; taken <= degree && paths <= SAFE_PATHS; taken++) paths *= (text.length + 1 + taken) / taken;
  spend(budget, 1 + Math.min(paths, SAFE_PATHS) / 100_000);
  const find = (each: RegExp): RegExpExecArray | null =>
    paths <= SAFE_PATHS ? each.exec(text) : matchUnderWatch(budget, each, text);
  let match = find(regex);
  // JavaScript takes the first alternative that fits, and POSIX the longest match.
  while (match && /\||\)[?*]/.test(source) && match.index + match[0].length < text.length) {
    const longer = new RegExp(`(?:${regex.source})(?<=^.{${match.index + match[0].length + 1},})`, `${regex.flags}y`);
    longer.lastIndex = match.index;
    spendOnText(budget, text.length);
    const found = find(longer);
    if (!found) break;
    match = found;
  }
  return match;
}

// The engine backtracks, and only a script run through `vm` can be stopped midway.
function matchUnderWatch(budget: Budget, regex: RegExp, text: string): RegExpExecArray | null {
  const { script, context } = watched();
  const started = performance.now();
  let match: RegExpExecArray | null = null;
  context.match = () => (match = regex.exec(text));
  try {
    script.runInContext(context, { timeout: LIMITS.regexMilliseconds });
  } catch {
    throw new BudgetExceeded(`a regular expression that takes over ${LIMITS.regexMilliseconds} ms`);
  }
  spend(budget, Math.floor(performance.now() - started) * 1000);
  return match;
}

function translate(source: string, ignoresCase: boolean): CompiledRegex {
  let result = "";
  let degree = source.startsWith("^") ? 0 : 1;
  for (let pos = 0; pos < source.length; pos++) {
    const character = source.charAt(pos);
    const bracket = character === "[" && readBracket(source, pos, false);
    if (bracket && hasCollation(source, pos, bracket.end)) {
      return { regex: undefined, degree };
    } else if (bracket) {
      result += bracket.regex;
      pos = bracket.end - 1;
    } else if (character === "\\") {
      const next = source.charAt(++pos);
      if (/[1-9]/.test(next)) degree = Infinity;
      result += /[<>]/.test(next) ? "\\b" : /[1-9wWsSbB]/.test(next) ? `\\${next}` : escapeRegex(next);
    } else if (
      character === "[" ||
      (character === "?" && /[(*+]/.test(source.charAt(pos - 1)) && source[pos - 2] !== "\\")
    ) {
      // These mean something else to JavaScript.
      return { regex: undefined, degree };
    } else {
      if ("*+{".includes(character) && source[pos - 1] === ")") degree = Infinity;
      else if ("*+{".includes(character)) degree++;
      else if ("?|".includes(character)) degree += 0.5;
      result += character === "{" && source[pos + 1] === "," ? "{0" : character;
    }
  }
  try {
    return { regex: new RegExp(result, ignoresCase ? "dsi" : "ds"), degree: Math.ceil(degree) };
  } catch {
    return { regex: undefined, degree };
  }
}
