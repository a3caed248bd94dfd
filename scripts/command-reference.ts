import type { Command } from "commander";
import { contributes } from "../package.json";
import { createProgram } from "../server/src/cli/program";

export const COMMAND_REFERENCE_PATH = "docs/reference.md";

interface Setting {
  readonly default?: unknown;
  readonly scope?: string;
  readonly markdownDescription?: string;
}

/** The page of editor commands, settings and subcommands. */
export function commandReference(): string {
  const program = createProgram();
  const settings = Object.entries<Setting>(contributes.configuration.properties);
  const parts = [
    "# Commands and settings",
    "<!-- Written by `npm run docs` from package.json and server/src/cli/. -->",
    "## Editor commands",
    "Run these from the Command Palette, or bind a key to the id.",
    table(
      ["Title", "Id"],
      contributes.commands.map(({ category, title, command }) => [`${category}: ${title}`, code(command)]),
    ),
    "## Settings",
    "The settings marked _user only_ cannot be set by a workspace. Settings that belong to a repository go in " +
      "[`.ebuildkit.jsonc`](repositories.md).",
    table(
      ["Setting", "Default", "Meaning"],
      settings.map(([name, { default: initial, scope, markdownDescription = "" }]) => [
        code(name),
        code(JSON.stringify(initial)),
        markdownDescription.replace(/#(ebuild\.[\w.]+)#/g, "$1") + (scope === "machine" ? " _User only._" : ""),
      ]),
    ),
    "## Command line",
    "Results go to stdout, and messages and progress to stderr. The exit status is 0 for success, 1 when errors were " +
      "found or the job failed, 2 for wrong usage and 130 after Ctrl+C. Every subcommand takes these options:",
    optionsOf(program),
    ...program.commands.flatMap((command) => describe(command, program.name())),
  ];
  return `${parts.filter(Boolean).join("\n\n")}\n`;
}

function describe(command: Command, parentName: string): string[] {
  const name = `${parentName} ${command.name()}`;
  if (command.commands.length > 0) return command.commands.flatMap((child) => describe(child, name));
  const summary = command.description().replace(/^./, (letter) => letter.toUpperCase());
  return [`### ${name}`, code(`${name} ${command.usage()}`), `${summary}.`, optionsOf(command)];
}

function optionsOf(command: Command): string {
  const help = command.createHelp();
  const rows = [
    ...command.registeredArguments.map((argument) => [code(argument.name()), help.argumentDescription(argument)]),
    ...command.options.map((option) => [code(option.flags), help.optionDescription(option)]),
  ];
  const escaped = rows.map(([name = "", meaning = ""]) => [name, meaning.replace(/[<*_]/g, "\\$&")]);
  return rows.length > 0 ? table(["Argument", "Meaning"], escaped) : "";
}

function table(headings: readonly string[], rows: readonly (readonly string[])[]): string {
  const lines = [headings, headings.map(() => "---"), ...rows];
  return lines.map((cells) => `| ${cells.map((cell) => cell.replaceAll("|", "\\|")).join(" | ")} |`).join("\n");
}

function code(text: string): string {
  return `\`${text}\``;
}
