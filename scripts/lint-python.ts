// ruff's WebAssembly build, so that linting needs nothing but npm. With --write it formats the files too.
import { execFileSync } from "node:child_process";
import { existsSync, readFileSync, writeFileSync } from "node:fs";
import { PositionEncoding, Workspace, type Diagnostic } from "@astral-sh/ruff-wasm-nodejs";
import { parse } from "smol-toml";

const settings = parse(readFileSync("server/python/pyproject.toml", "utf8")) as { tool: { ruff: unknown } };
const ruff = new Workspace(settings.tool.ruff, PositionEncoding.Utf32);

function pythonFiles(): string[] {
  const args = ["ls-files", "-z", "--cached", "--others", "--exclude-standard", "*.py"];
  return execFileSync("git", args, { encoding: "utf8" }).split("\0").filter(existsSync);
}

function formatted(text: string): string {
  try {
    return ruff.format(text);
  } catch {
    // A syntax error, which the check reports with its place.
    return text;
  }
}

function problemsOf(path: string): string[] {
  if (process.argv.includes("--write")) writeFileSync(path, formatted(readFileSync(path, "utf8")));
  const text = readFileSync(path, "utf8");
  const findings = (ruff.check(text) as Diagnostic[]).map(
    ({ start_location: { row, column }, code, message }) => `${path}:${row}:${column}: ${code} ${message}`,
  );
  return formatted(text) === text ? findings : [...findings, `${path}: not formatted; run npm run format`];
}

const files = pythonFiles();
const problems = files.flatMap(problemsOf);
for (const problem of problems) console.log(problem);
console.log(`ruff ${Workspace.version()}: ${problems.length} problems in ${files.length} files`);
process.exitCode = problems.length > 0 || files.length === 0 ? 1 : 0;
