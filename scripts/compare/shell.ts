import { mkdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { namesBelow, writeFiles } from "../peers/checkouts";
import { evaluate } from "./metadata";
import { needPeer, run } from "./programs";
import { judge, type Session, type Verdict } from "./session";

/** The parts of the language that ebuilds and eclasses use. */
const TOPICS = [
  "append|arith(-context|-dynamic)?|array(-.*)?|assign(-deferred|-extended)?|bool-parse|brace-expansion",
  "builtin-(bracket|echo|getopts|printf|read|vars)|case_|command-sub|comments|dbracket|dparen|extglob-match",
  "for-expr|func-parsing|here-doc|if_|let|loop|nameref|nocasematch-match|quote|regex|sh-func|subshell",
  "temp-binding|var-.*|word-(eval|split)",
].join("|");

/** What such a snippet prints depends on the machine, the process, or the snippet's place in a file. */
const NOT_REPEATABLE = [
  /\$\{?(SH|0|\$|-)\b|\$[$-]/,
  /~|\/dev\/(std|fd|tty)/,
  /LINENO|BASH(?!_REMATCH)|RANDOM|SECONDS|LC_|LANG|TMP|HOME|PATH|PWD|UID/,
];
const TIME_LIMIT_MS = 5000;

/** Its output becomes DESCRIPTION. Metadata collapses blanks, so they are given names. */
function ebuildAround(code: string): string {
  return [
    "EAPI=8",
    "SLOT=0",
    `argv.py() { printf '[%s]' "$@"; echo "$#"; }`,
    `DESCRIPTION=$(\n${code}\n)`,
    ...Object.entries({ space: " ", tab: "\\t", newline: "\\n" }).map(
      ([name, blank]) => `DESCRIPTION=\${DESCRIPTION//$'${blank}'/<${name}>}`,
    ),
    "",
  ].join("\n");
}

export async function compareShell(session: Session): Promise<void> {
  const [spec, bash] = [join(session.need("oils"), "spec"), needPeer("bash")];
  const snippets = namesBelow(spec, new RegExp(`^(${TOPICS})\\.test\\.sh$`)).flatMap((file) =>
    readFileSync(join(spec, file), "utf8")
      .split("\n#### ")
      .slice(1)
      .map((text) => {
        const [title, ...lines] = text.split(/^## /m)[0]?.split("\n") ?? [];
        return { name: `${file}: ${title}`, code: lines.join("\n") };
      })
      .filter(({ code }) => !NOT_REPEATABLE.some((pattern) => pattern.test(code))),
  );

  const root = join(session.folder, "repository");
  writeFiles(root, { "profiles/repo_name": "snippets\n", "metadata/layout.conf": "masters =\n" });
  const cases: { name: string; cpv: string; printed: string | undefined }[] = [];
  for (const [index, { name, code }] of session.draw(snippets, ({ name }) => name).entries()) {
    const cwd = join(session.folder, String(index));
    mkdirSync(cwd);
    // As in the global scope of EAPI 8, and with no program to be found.
    const env = { PATH: cwd, BASH_COMPAT: "5.0", LC_ALL: "C.UTF-8" };
    const args = ["--norc", "-O", "failglob", "-c", `${ebuildAround(code)}printf %s "$DESCRIPTION"`];
    const outcome = code.includes("\0")
      ? undefined
      : await run(bash, args, { cwd, env, isAlone: true, timeout: TIME_LIMIT_MS });
    const printed =
      outcome?.stderr === "" && /^[^\p{C}\p{Z}\uFFFD]+$/u.test(outcome.stdout) ? outcome.stdout : undefined;
    if (printed) writeFiles(root, { [`spec/case${index}/case${index}-1.ebuild`]: ebuildAround(code) });
    cases.push({ name, cpv: `spec/case${index}-1`, printed });
  }

  const evaluated = await evaluate([root]);
  const verdicts = cases.map(({ name, cpv, printed }): Verdict => {
    if (!printed) return { kind: "left out", name, detail: "bash complains, or prints no plain text" };
    const row = evaluated.get(cpv);
    return row?.unknown.includes("DESCRIPTION")
      ? { kind: "unknown", name }
      : judge(name, row?.metadata.DESCRIPTION ?? "", printed);
  });
  session.report("Prints what bash prints", verdicts);
}
