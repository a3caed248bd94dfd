import { UserError } from "../../base/errors";
import { isInside, parentOf } from "../../base/paths";
import { positionAt } from "../../base/positions";
import { MAX_SOURCE_BYTES, readSource, type SourceFile } from "../../base/source-file";
import type { Workspace } from "../../repository/workspace";
import { parseAutogenYaml } from "../autogen-yaml";
import { packageInfoOf, scriptInfoOf } from "../entries";
import type { Dict } from "../../jinja/values";
import { autogenRootOf, findGenerator, generatorFoldersOf } from "../lookup";
import { kitFixupsOf } from "../preview/surroundings";
import type { FileLine, RunFailure } from "./model";

/** One Python file, and the packages that it is run for. */
export interface Task {
  readonly autogen: FileLine;
  readonly script: string;
  readonly root: string;
  readonly entries: readonly { readonly place: FileLine; readonly pkginfo: Dict }[];
}

export interface Findings {
  fail(failure: RunFailure): void;
  warn(message: string): void;
}

export function fileLineAt(source: SourceFile, offset: number): FileLine {
  return { path: source.path, line: positionAt(source, offset).line + 1 };
}

/** The checkout that the setting names. */
export function configuredKitFixups(workspace: Workspace): string | undefined {
  const path = kitFixupsOf(workspace);
  if (path === undefined || workspace.host.files.stat(`${path}/generators`)?.kind === "directory") return path;
  throw new UserError(`${path} is not a kit-fixups checkout: it has no generators folder.`);
}

/** One for an autogen.py, and one for each rule of an autogen.yaml. Files are read from disk, as Python reads them. */
export function tasksOf(workspace: Workspace, path: string, findings: Findings): Task[] {
  const { files } = workspace.host;
  const root = autogenRootOf(files, parentOf(path));
  if (root === undefined) {
    throw new UserError(`${path} is in no repository: no folder above it has metadata/layout.conf.`);
  }
  if (path.endsWith(".yaml")) return ruleTasksOf(workspace, path, root, findings);
  const place = { path, line: 1 };
  const pkginfo = scriptInfoOf(files, path).set("sub_path", path);
  return [{ autogen: place, script: path, root, entries: [{ place, pkginfo }] }];
}

function ruleTasksOf(workspace: Workspace, path: string, root: string, { fail, warn }: Findings): Task[] {
  const { host } = workspace;
  const source = readSource(host.files, path);
  if (!source) throw new UserError(`${path} cannot be read, or is larger than ${MAX_SOURCE_BYTES} bytes.`);
  const { errors, faults, rules, entries } = parseAutogenYaml(source);
  const problems = errors.length > 0 ? errors.slice(0, 1) : faults;
  for (const { message, span } of problems) fail({ message, places: [fileLineAt(source, span.pos)] });
  if (problems.length > 0) return [];

  const kitFixups = configuredKitFixups(workspace);
  return rules.flatMap((rule): Task[] => {
    const autogen = fileLineAt(source, rule.pos);
    const script = findGenerator(host, path, rule.generator, kitFixups);
    if (script === undefined) {
      const searched = generatorFoldersOf(host, path, kitFixups).slice(0, -1).join(", ");
      const message =
        rule.generator === undefined
          ? `The rule ${rule.key.text} names no generator, and there is no generator.py beside the file.`
          : `There is no ${rule.generator}.py in ${searched}. For a shared generator, name a kit-fixups checkout: ` +
            "the setting ebuild.autogen.kitFixups, or --kit-fixups.";
      fail({ message, places: [autogen] });
      return [];
    }
    if (isInside(`${host.installDirectory}/python`, script)) {
      warn(`No kit-fixups checkout has ${rule.generator}, so ebuildkit's own version of it ran.`);
    }
    const own = entries.filter((entry) => entry.rule === rule);
    for (const entry of own.filter(({ variants }) => variants.some(({ isDropped }) => isDropped))) {
      warn(`A version of ${entry.name} is skipped, as metatools skips it: a version must be in quotes.`);
    }
    const packages = own.flatMap((entry) =>
      entry.variants
        .filter(({ isDropped }) => !isDropped)
        .map((variant) => ({
          place: fileLineAt(source, entry.pos),
          pkginfo: packageInfoOf(host.files, path, entry, variant).set("sub_path", script),
        })),
    );
    return [{ autogen, script, root, entries: packages }];
  });
}
