import { JinjaError } from "../jinja/errors";
import { UserError } from "../base/errors";
import { positionAt } from "../base/positions";
import { MAX_SOURCE_BYTES, readSource, type SourceFile, type Span } from "../base/source-file";
import type { AddCommands, CommandContext } from "./command-context";

export const addRenderCommands: AddCommands = (program, context) => {
  program
    .command("render")
    .description("render a Jinja template as an autogen would, with exactly the given values")
    .argument("<template>", "the template file")
    .option("--values <file>", "the variables, as one JSON object that may have comments")
    .action((template: string, { values }: { values?: string }) => render(context(), template, values));
};

async function render(context: CommandContext, templatePath: string, valuesPath: string | undefined): Promise<void> {
  const [{ renderFile }, { parseValuesFile }] = await Promise.all([
    import("../autogen/render-ebuild"),
    import("../autogen/values-file"),
  ]);
  const read = (path: string): SourceFile => {
    const source = readSource(context.workspace.host.files, context.resolve(path));
    if (source) return source;
    throw new UserError(`${path} is not a readable file of at most ${MAX_SOURCE_BYTES} bytes.`);
  };
  const template = read(templatePath);
  const valuesSource = valuesPath === undefined ? undefined : read(valuesPath);
  const file = valuesSource && parseValuesFile(valuesSource);
  if (valuesSource && file?.error) throw errorAt(valuesSource, file.error.span, file.error.message);
  try {
    context.print(renderFile(template, file?.values ?? new Map()));
  } catch (error) {
    throw error instanceof JinjaError ? errorAt(template, error.span, error.message) : error;
  }
}

function errorAt(source: SourceFile, span: Span | undefined, message: string): UserError {
  const { line, character } = positionAt(source, span?.pos ?? 0);
  return new UserError(`${source.path}:${line + 1}:${character + 1}: ${message}`);
}
