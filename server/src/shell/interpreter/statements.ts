import type * as bash from "unbash";
import { lazy } from "../../base/lazy";
import { compileArithmetic } from "./arithmetic";
import { spend } from "./budget";
import { compileSimpleCommand, enter } from "./commands";
import { compileCondition, testLogical, testPattern, underExtglob } from "./conditions";
import { compilePatternSource, compileWordString } from "./expansion";
import { asCondition, finishCommand } from "./failures";
import { functionText } from "./function-text";
import { compileIsFatal, type Code } from "./fatal";
import { compileArithmeticFor, compileFor, compileWhile } from "./loops";
import { runPipeline } from "./pipelines";
import { withErrorsInOutput, withRedirections } from "./redirections";
import { runInDoubt, runInSubshell, setFunction } from "./scopes";
import {
  loseTrack,
  negate,
  siteOf,
  statusOf,
  UNKNOWN_STATUS,
  type Run,
  type Shell,
  type Status,
  type Unit,
} from "./state";

/** Code is compiled to closures when it first runs, so the many functions that are never called cost nothing. */
function onFirstRun(compile: () => Run): Run {
  let run: Run | undefined;
  return (shell) => (run ??= compile())(shell);
}

export function compileScript(unit: Unit, list: bash.Script | bash.CompoundList): Run {
  let statements: readonly Run[] | undefined;
  return (shell) => {
    statements ??= list.commands.map((statement) => compileStatement(unit, statement));
    let status = 0;
    for (const statement of statements) {
      spend(shell, 1);
      shell.status = status = statement(shell);
      if (shell.jump) break;
    }
    return status;
  };
}

function compileStatement(unit: Unit, { command, background }: bash.Statement): Run {
  const run = compileNode(unit, command);
  return background ? (shell) => runInDoubt(shell, () => runInSubshell(shell, run)) : run;
}

function compileNode(unit: Unit, node: bash.PipelineNode | bash.AndOr | bash.CompoundList): Run {
  switch (node.type) {
    case "Command":
      return compileSimpleCommand(unit, node);
    case "CompoundList":
      return compileScript(unit, node);
    case "BraceGroup":
      return compileScript(unit, node.body);
    case "Subshell": {
      const body = compileScript(unit, node.body);
      const outsideLoops: Run = (shell) => {
        shell.loopDepth = 0;
        return body(shell);
      };
      return (shell) => finishCommand(shell, runInSubshell(shell, outsideLoops));
    }
    case "Redirected":
      return withRedirections(unit, node.redirects, compileNode(unit, node.command));
    case "AndOr":
      return compileAndOr(unit, node);
    case "Pipeline":
      return compilePipeline(unit, node);
    case "If":
      return compileIf(unit, node);
    case "Case":
      return at(unit, node.word, compileCase(unit, node));
    case "For":
      return at(unit, node.name, compileFor(unit, node));
    case "ArithmeticFor":
      return compileArithmeticFor(unit, node);
    case "While":
      return compileWhile(unit, node);
    case "TestCommand":
      return at(unit, node, finishing(compileCondition(unit, node.expression)));
    case "ArithmeticCommand":
      return at(unit, node, finishing(compileArithmeticTest(node.body)));
    case "Function":
      return compileFunction(unit, node);
    case "Select":
    case "Coproc":
      return loseTrack;
  }
}

function finishing(run: Run): Run {
  return (shell) => finishCommand(shell, run(shell));
}

function at(unit: Unit, node: bash.SyntaxNode, run: Run): Run {
  const site = siteOf(unit, node);
  return (shell) => {
    enter(shell, site);
    return run(shell);
  };
}

export function compileArithmeticTest(text: string): Run {
  const calculate = compileArithmetic(text);
  return (shell) => {
    const number = calculate(shell);
    return statusOf(number === undefined ? undefined : number !== 0n);
  };
}

function compileFunction(unit: Unit, { name, body }: bash.Function): Run {
  const real = lazy(() => unit.realBody?.(body) ?? { unit, body });
  const definition = {
    name: name.value,
    body: onFirstRun(() => compileNode(real().unit, real().body)),
    site: siteOf(unit, name),
    bodyText: () => functionText(real().unit, real().body),
    code: () => real().body,
  };
  if (/[$'"\\`]/.test(name.text)) return () => 1;
  return (shell) => {
    setFunction(shell, definition.name, unit.file ? definition : { ...definition, evaluatedAt: shell.site });
    return 0;
  };
}

/** The status that an unknown condition has in a build that succeeds, where only one of them lets it go on. */
function compileSurvivingStatus(afterSuccess: Code | undefined, afterFailure: Code | undefined): Run {
  return onFirstRun(() => {
    const [successDies, failureDies] = [compileIsFatal(afterSuccess), compileIsFatal(afterFailure)];
    return (shell) => {
      const diesOnFailure = failureDies(shell);
      return successDies(shell) === diesOnFailure ? UNKNOWN_STATUS : statusOf(diesOnFailure);
    };
  });
}

function compileAndOr(unit: Unit, { commands, operators }: bash.AndOr): Run {
  const steps = commands.map((command, index) => ({
    run: onFirstRun(() =>
      index < operators.length ? asCondition(compileNode(unit, command)) : compileNode(unit, command),
    ),
    needsSuccess: operators[index - 1] !== "||",
    // What would run next after a success, and after a failure, of the commands before this one.
    survivingStatus: compileSurvivingStatus(
      commands[operators.indexOf("&&", index - 1) + 1 || commands.length],
      commands[operators.indexOf("||", index - 1) + 1 || commands.length],
    ),
  }));
  return (shell) => {
    let status = 0;
    for (const { run, needsSuccess, survivingStatus } of steps) {
      if (status === UNKNOWN_STATUS) status = survivingStatus(shell);
      if (status !== UNKNOWN_STATUS) {
        if ((status === 0) === needsSuccess) shell.status = status = run(shell);
      } else {
        let own = UNKNOWN_STATUS;
        runInDoubt(shell, () => (own = run(shell)));
        // `unknown && false` fails either way, and `unknown || true` succeeds.
        if (own !== UNKNOWN_STATUS && (own === 0) !== needsSuccess) status = own;
      }
      if (shell.jump) break;
    }
    return status;
  };
}

function compilePipeline(unit: Unit, { commands, operators, prefixes }: bash.Pipeline): Run {
  const stages = commands.map((command, index) =>
    operators[index] === "|&" ? withErrorsInOutput(compileNode(unit, command)) : compileNode(unit, command),
  );
  const run = stages.length > 1 ? (shell: Shell) => runPipeline(shell, stages) : (stages[0] ?? (() => 0));
  const negations = prefixes.filter(({ type }) => type === "Negation").length;
  if (negations % 2 === 0) return run;
  const tested = asCondition(run);
  return (shell) => {
    const status = tested(shell);
    return shell.jump === "return" || shell.jump === "exit" ? status : negate(status);
  };
}

function compileIf(unit: Unit, node: bash.If, elifIndex = -1): Run {
  const branch = elifIndex < 0 ? node : node.elif[elifIndex];
  if (!branch) return node.else ? compileScript(unit, node.else) : () => 0;
  const condition = asCondition(compileScript(unit, branch.clause));
  const then = compileScript(unit, branch.then);
  const remainder = elifIndex + 1 < node.elif.length ? undefined : node.else;
  const survivingStatus = compileSurvivingStatus(branch.then, remainder);
  const otherwise = onFirstRun(() => compileIf(unit, node, elifIndex + 1));
  return (shell) => {
    let status = condition(shell);
    if (shell.jump) return status;
    if (status === UNKNOWN_STATUS) status = survivingStatus(shell);
    if (status !== UNKNOWN_STATUS) return status === 0 ? then(shell) : otherwise(shell);
    runInDoubt(shell, then);
    return runInDoubt(shell, otherwise);
  };
}

function compileCase(unit: Unit, node: bash.Case): Run {
  const expandSubject = compileWordString(unit, node.word);
  const items = node.items.map(({ pattern, body, terminator }) => ({
    patterns: pattern.map((word) => compilePatternSource(unit, word)),
    body: compileScript(unit, body),
    isFatal: compileIsFatal(body),
    terminator,
  }));
  return (shell: Shell): Status => {
    const subject = expandSubject(shell);
    let status = 0;
    let fallsThrough = false;
    // Once an item may have matched, none after it certainly runs.
    let isDoubtful = false;
    for (const { patterns, body, isFatal, terminator } of items) {
      spend(shell, patterns.length / 4);
      const match: Status = fallsThrough
        ? 0
        : testLogical(true, patterns, (pattern) => testPattern(shell, subject, underExtglob(shell, pattern(shell))));
      if (match > 0 || (match === UNKNOWN_STATUS && isFatal(shell))) continue;
      isDoubtful ||= match === UNKNOWN_STATUS;
      status = isDoubtful ? runInDoubt(shell, body) : body(shell);
      fallsThrough = terminator === ";&";
      if (shell.jump || (!isDoubtful && !fallsThrough && terminator !== ";;&")) break;
    }
    return status;
  };
}
