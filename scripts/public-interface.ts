import { execFile } from "node:child_process";
import { appendFileSync, cpSync, mkdtempSync, readdirSync, rmSync } from "node:fs";
import { createRequire } from "node:module";
import { tmpdir } from "node:os";
import { join, resolve } from "node:path";
import { pathToFileURL } from "node:url";
import { promisify } from "node:util";
import type { Command } from "commander";
import type * as TypeScript from "typescript";
import { contributes } from "../package.json";
import schema from "../schemas/ebuildkit.schema.json";
import { loadAllRules } from "../server/src/checks/registry";
import { createProgram } from "../server/src/cli/program";
import { inlineReferences } from "../server/src/repository/json-schema";

// An import would first scan its nine megabytes for names.
const ts = createRequire(import.meta.url)("typescript") as typeof TypeScript;

export const INTERFACE_RECORD_PATH = "test/released/interface.txt";

const MAX_FIELD_DEPTH = 4;

/** Each prints JSON about the example overlay. */
const JSON_COMMANDS = [
  ["metadata", "--json", "app-misc/lantern"],
  ["check", "--format", "json", "--all-rules", "."],
  ["check", "--format", "sarif", "--all-rules", "."],
  ["query", "--json", "libwick"],
  ["rdeps", "--json", "dev-libs/libwick"],
  ["profile", "--json", "default"],
];

function commandLines(command: Command, parent: string): string[] {
  const name = `${parent} ${command.name()}`;
  return [
    name,
    ...command.registeredArguments.map(
      (argument, index) => `${name} argument ${index + 1}${argument.variadic ? "..." : ""}`,
    ),
    ...command.options.flatMap(({ short, long, required, argChoices = [] }) => [
      ...[short, long].flatMap((flag) => (flag ? [`${name} ${flag}${required ? " VALUE" : ""}`] : [])),
      ...argChoices.map((choice) => `${name} ${long} ${choice}`),
    ]),
    ...command.commands.flatMap((child) => commandLines(child, name)),
  ];
}

function fieldsOfValue(value: unknown, path: string): string[] {
  if (Array.isArray(value)) return value.flatMap((item) => fieldsOfValue(item, `${path}[]`));
  if (typeof value !== "object" || value === null) return [`${path}: ${typeof value}`];
  return Object.entries(value).flatMap(([key, item]) => fieldsOfValue(item, `${path}.${key}`));
}

type RunCli = (cwd: string, args: string[]) => Promise<{ stdout: string }>;

const runBuiltCli: RunCli = (cwd, args) =>
  // `check` exits with 1 when it finds an error.
  promisify(execFile)(process.execPath, [resolve("dist/cli.js"), ...args], { cwd }).catch(
    (failure: { stdout: string }) => failure,
  );

async function fieldsPrintedBy(runCli: RunCli, args: readonly string[], cwd: string): Promise<string[]> {
  const { stdout } = await runCli(cwd, ["--root", ".", ...args]);
  const documents = args.includes("sarif") ? [stdout] : stdout.trimEnd().split("\n");
  const name = args.slice(0, args[1] === "--format" ? 3 : 2).join(" ");
  return documents.flatMap((text) => fieldsOfValue(JSON.parse(text), `json ${name} `));
}

async function jsonLines(runCli: RunCli): Promise<string[]> {
  const overlay = mkdtempSync(join(tmpdir(), "ebuildkit-interface-"));
  try {
    cpSync("examples/overlay", overlay, { recursive: true });
    appendFileSync(join(overlay, "dev-libs/libwick/libwick-2.0.0.ebuild"), "\nsrc_test() {\n\tcd ${S} || die \n}\n");
    return (await Promise.all(JSON_COMMANDS.map((args) => fieldsPrintedBy(runCli, args, overlay)))).flat();
  } finally {
    rmSync(overlay, { recursive: true, force: true });
  }
}

function fieldsOfType(checker: TypeScript.TypeChecker, type: TypeScript.Type, path: string, depth = 0): string[] {
  if (type.flags & (ts.TypeFlags.Undefined | ts.TypeFlags.Void)) return [];
  if (type.flags & ts.TypeFlags.Any) throw new Error(`The type of ${path} must not be inferred from a value.`);
  if (type.isUnion()) return type.types.flatMap((member) => fieldsOfType(checker, member, path, depth));
  if (type.flags & ts.TypeFlags.BooleanLike) return [`${path}: boolean`];
  if (!(type.flags & ts.TypeFlags.StructuredType)) return [`${path}: ${checker.typeToString(type)}`];
  const item = checker.isArrayLikeType(type) ? type.getNumberIndexType() : undefined;
  if (item) return fieldsOfType(checker, item, `${path}[]`, depth);
  if (depth === MAX_FIELD_DEPTH) return [];
  return type
    .getProperties()
    .flatMap((field) => fieldsOfType(checker, checker.getTypeOfSymbol(field), `${path}.${field.name}`, depth + 1));
}

/** Functions and imports of values lead to all the rest of the server, which takes seconds to read. */
function withoutCode(source: string): string {
  return source.replace(/^import \{((?!\btype )[^}])*\} from .*|^(export )?(async )?function[^]*?^\}$/gm, "");
}

/** Every request and notification of our own, with the fields of its parameters and result. */
async function protocolLines(): Promise<string[]> {
  const files = readdirSync("server/src", { recursive: true, encoding: "utf8" })
    .filter((path) => /protocol.*\.ts$/.test(path))
    .map((path) => resolve("server/src", path));
  const { options } = ts.convertCompilerOptionsFromJson(
    { strict: true, module: "preserve", lib: ["es2023"], types: [] },
    ".",
  );
  const host = ts.createCompilerHost(options);
  host.jsDocParsingMode = ts.JSDocParsingMode.ParseNone;
  host.readFile = (path) => {
    const text = ts.sys.readFile(path);
    return text && !/\/node_modules\/|\/protocol\//.test(path) ? withoutCode(text) : text;
  };
  const program = ts.createProgram(files, options, host);
  const checker = program.getTypeChecker();
  const lines: string[] = [];
  for (const file of files) {
    const values = (await import(pathToFileURL(file).href)) as Record<string, { method?: string } | undefined>;
    const source = program.getSourceFile(file);
    const module = source && checker.getSymbolAtLocation(source);
    for (const symbol of module ? checker.getExportsOfModule(module) : []) {
      const method = values[symbol.name]?.method;
      if (method === undefined) continue;
      const [params, result] = checker.getTypeArguments(checker.getTypeOfSymbol(symbol) as TypeScript.TypeReference);
      lines.push(`lsp ${method}`);
      if (params?.flags !== ts.TypeFlags.Never && params)
        lines.push(...fieldsOfType(checker, params, `lsp ${method} params`));
      if (result) lines.push(...fieldsOfType(checker, result, `lsp ${method} result`));
    }
  }
  return lines;
}

function schemaLines(node: object, path: string): string[] {
  const { type, enum: choices = [], properties = {}, items, anyOf = [] } = node as Record<string, never>;
  return [
    ...(type ? [`${path}: ${type}`] : []),
    ...(choices as string[]).map((choice) => `${path} = ${choice}`),
    ...Object.entries<object>(properties).flatMap(([key, child]) => schemaLines(child, `${path}.${key}`)),
    ...(items ? schemaLines(items, `${path}[]`) : []),
    ...(anyOf as object[]).flatMap((child) => schemaLines(child, path)),
  ];
}

/** All that a program or a stored file may rely on, a line for each name, sorted. Needs a build. */
export async function publicInterface(runCli = runBuiltCli): Promise<string[]> {
  const lines = [
    ...commandLines(createProgram(), "cli"),
    ...(await jsonLines(runCli)),
    ...contributes.commands.map(({ command }) => `command ${command}`),
    ...Object.entries(contributes.configuration.properties).flatMap(([name, setting]) =>
      schemaLines(setting, `setting ${name}`),
    ),
    ...contributes.languages.map(({ id }) => `language ${id}`),
    ...contributes.problemMatchers.map(({ name }) => `matcher ${name}`),
    ...contributes.taskDefinitions.flatMap(({ type, properties }) => schemaLines({ properties }, `task ${type}`)),
    ...schemaLines(inlineReferences(schema), "config "),
    ...(await loadAllRules()).map(({ code }) => `rule ${code}`),
    ...(await protocolLines()),
  ];
  return [...new Set(lines)].sort();
}
