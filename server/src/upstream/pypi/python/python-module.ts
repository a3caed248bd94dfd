// The imports and functions of a Python file, read without running it.

import { fitsName, stepLimit } from "../../../base/limits";
import { closerOf, isString, splitAtCommas, statementsOf, stringValue, type Statement } from "./python-tokens";

/** When a missing module hurts: as the file is loaded, as one function runs, or never, since the code checks. */
export type Urgency = "load" | "call" | "optional";

export interface Import {
  /** Dotted; a relative one starts with its dots. */
  readonly module: string;
  /** What `from` takes of it. */
  readonly members: readonly string[];
  readonly urgency: Urgency;
}

export interface PythonFunction {
  readonly name: string;
  /** Outermost first. */
  readonly classes: readonly string[];
  /** Those without a default. */
  readonly parameters: readonly string[];
  /** Its own and those of its classes, without `@` and spaces. */
  readonly decorators: readonly string[];
  /** A statement a line, without spaces and comments. */
  code(): string;
}

export interface PythonModule {
  readonly imports: readonly Import[];
  /** Without those inside other functions. */
  readonly functions: readonly PythonFunction[];
}

interface Scope {
  readonly urgency: Urgency;
  readonly classes: readonly string[];
  readonly decorators: readonly string[];
  readonly isInFunction: boolean;
}

const STEPS_OF_DECORATOR = 20;
const BY_URGENCY: readonly Urgency[] = ["load", "call", "optional"];
const NEVER_RUNS = /^if(?:\w+\.)?(?:TYPE_CHECKING|False|MYPY|__name__==["']__main__["'])$/;
const GUARD = /^(?:if|elif|else|except)$/;
const SKIPS = /skip|xfail|^(?:requires?|needs?)_/i;

/** The first part of a module's dotted name. */
export function topOf(module: string): string {
  return module.replace(/\..*/, "");
}

export function lesserUrgency(left: Urgency, right: Urgency): Urgency {
  return BY_URGENCY.indexOf(left) > BY_URGENCY.indexOf(right) ? left : right;
}

export function readPythonModule(text: string): PythonModule {
  const imports: Import[] = [];
  const functions: PythonFunction[] = [];
  const spend = stepLimit("Reading the decorators of a Python file");

  function visit(statements: readonly Statement[], outer: Scope): void {
    let scope = outer;
    let decorators: string[] = [];
    for (const [position, statement] of statements.entries()) {
      const tokens = statement.tokens[0] === "async" ? statement.tokens.slice(1) : statement.tokens;
      const [keyword = "", name = ""] = tokens;
      if (keyword === "@") {
        decorators.push(tokens.slice(1).join(""));
      } else if (keyword === "def" || keyword === "class") {
        const all = [...scope.decorators, ...decorators];
        // Each method has those of its class again.
        for (const { length } of all) spend(STEPS_OF_DECORATOR + length);
        const inner = { ...scope, decorators: all };
        decorators = [];
        if (keyword === "class") {
          visit(statement.children, { ...inner, classes: [...scope.classes, name] });
          continue;
        }
        const code = (): string => codeOf(statement.children);
        if (!scope.isInFunction)
          functions.push({ name, classes: scope.classes, parameters: parametersIn(tokens), decorators: all, code });
        const maySkip = all.some((decorator) => SKIPS.test(decorator.replace(/\([^]*/, "")));
        const urgency = lesserUrgency(scope.urgency, maySkip ? "optional" : "call");
        visit(statement.children, { ...inner, urgency, isInFunction: true });
      } else if (keyword !== "if" || !NEVER_RUNS.test(tokens.join(""))) {
        for (const each of importsIn(tokens, scope.urgency)) if (fitsName(each.module)) imports.push(each);
        const isGuard =
          keyword === "try"
            ? !onlyRaisesAgain(statements, position)
            : GUARD.test(keyword) || (keyword === "with" && /raises|suppress/i.test(tokens.join("")));
        visit(statement.children, isGuard ? { ...scope, urgency: "optional" } : scope);
        if (skipsWhatFollows(statement)) scope = { ...scope, urgency: "optional" };
      }
    }
  }

  visit(statementsOf(text), { urgency: "load", classes: [], decorators: [], isInFunction: false });
  return { imports, functions };
}

function importsIn(tokens: readonly string[], urgency: Urgency): Import[] {
  const named = (item: readonly string[]): string => item.slice(0, item.includes("as") ? -2 : undefined).join("");
  const listed = (items: readonly string[]): string[] =>
    splitAtCommas(items.slice(0, items.includes(";") ? items.indexOf(";") : undefined)).map(named);
  if (tokens[0] === "import") return listed(tokens.slice(1)).map((module) => ({ module, members: [], urgency }));
  if (tokens[0] === "from" && tokens.includes("import")) {
    const at = tokens.indexOf("import");
    const members = listed(tokens.slice(at + 1).filter((token) => token !== "(" && token !== ")"));
    return [{ module: tokens.slice(1, at).join(""), members, urgency }];
  }
  const skipped = tokens.includes("importorskip") ? (tokens[tokens.indexOf("importorskip") + 2] ?? "") : "";
  return isString(skipped) ? [{ module: stringValue(skipped), members: [], urgency: "optional" }] : [];
}

/** Such a `try` gives the failure a better message, and no more. */
function onlyRaisesAgain(statements: readonly Statement[], position: number): boolean {
  for (let at = position + 1; statements[at]?.tokens[0] === "except"; at++) {
    const last = statements[at]?.children.at(-1);
    if (last?.tokens[0] !== "raise" || skipsWhatFollows(last)) return false;
  }
  return true;
}

function skipsWhatFollows({ tokens, children }: Statement): boolean {
  const skips = tokens.some((token) => /^(?:importorskip|skip|SkipTest|skipTest)$/.test(token));
  return skips || children.some(skipsWhatFollows);
}

function parametersIn(tokens: readonly string[]): string[] {
  const opener = tokens.indexOf("(");
  return splitAtCommas(tokens.slice(opener + 1, closerOf(tokens, opener))).flatMap(([name = "", ...rest]) =>
    /^\w+$/.test(name) && !rest.includes("=") ? name : [],
  );
}

function codeOf(statements: readonly Statement[]): string {
  const line = (tokens: readonly string[]): string =>
    tokens.map((token, at) => (/^\w/.test(token) && /\w$/.test(tokens[at - 1] ?? "") ? ` ${token}` : token)).join("");
  return statements.map(({ tokens, children }) => `${line(tokens)}\n${codeOf(children)}`).join("");
}
