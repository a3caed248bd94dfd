import {
  baseName,
  cpvOf,
  findProgram,
  identityFromPath,
  parentOf,
  quoteWord,
  UserError,
} from "../../../server/src/protocol/shared";
import type { RepositoryStatus } from "../../../server/src/protocol/status";

const ROOT_PROGRAMS = ["sudo", "doas"];

/** A task of type `ebuild`, as tasks.json holds it. */
export interface ToolDefinition {
  readonly type: "ebuild";
  readonly tool: string;
  readonly args?: readonly string[];
  readonly file?: string;
  readonly asRoot?: string;
}

/** The file that a tool works on. */
export interface Target {
  readonly path: string;
  readonly repository: RepositoryStatus["repository"];
  /** DISTDIR and the like, for a tool that does not run as root. */
  readonly folders?: Readonly<Record<string, string>>;
}

export interface CommandLine {
  readonly program: string;
  readonly args: string[];
  readonly cwd: string;
  readonly env: Record<string, string>;
}

interface Tool {
  /** How the command line starts. */
  readonly words: readonly string[];
  readonly comesWith: string;
  readonly worksOn: { readonly files: RegExp; readonly description: string };
  readonly problemMatchers: readonly string[];
  /** The arguments of the tasks that are offered without a tasks.json. */
  readonly offers: readonly (readonly string[])[];
  /** It downloads or builds, for which the system's folders are open only to the portage group. */
  readonly needsFolders?: boolean;
  /** The language server runs it, as one step of a job of its own. */
  readonly runsInServer?: boolean;
  args(given: readonly string[], target: Target): string[];
  env?(target: Target): Record<string, string>;
}

const EBUILD = { files: /\.ebuild$/, description: "an ebuild" };
const PACKAGE = { files: /\.ebuild$|\/(metadata\.xml|Manifest)$/, description: "an ebuild, metadata.xml or Manifest" };
const AUTOGEN = { files: /\/autogen\.(py|yaml)$/, description: "an autogen.py or autogen.yaml" };
const BUILD_STEPS = ["unpack", "prepare", "configure", "compile", "test", "install"];

export const TOOLS: ReadonlyMap<string, Tool> = new Map(
  Object.entries<Tool>({
    ebuild: {
      words: ["ebuild"],
      comesWith: "sys-apps/portage",
      worksOn: EBUILD,
      problemMatchers: ["$ebuild", "$ebuild-die"],
      // Without `clean`, Portage skips the phases that have run before the ebuild was edited.
      offers: [...BUILD_STEPS.map((step) => ["clean", step]), ["clean"], ["manifest"]],
      needsFolders: true,
      args(phases, { path }) {
        if (phases.length === 0) throw new UserError('Name the phases to run in "args", such as ["clean", "install"].');
        return [path, ...phases];
      },
    },
    emerge: {
      words: ["emerge"],
      comesWith: "sys-apps/portage",
      worksOn: EBUILD,
      problemMatchers: ["$ebuild", "$ebuild-die"],
      offers: [
        ["--pretend", "--verbose"],
        ["--ask", "--oneshot"],
      ],
      args(options, target) {
        const identity = identityFromPath(target.path);
        if (!identity) throw new UserError(`${baseName(target.path)} is not named name-version.ebuild.`);
        return [...options, `=${cpvOf(identity)}::${repositoryOf(target).name}`];
      },
      // Otherwise emerge would not find this checkout, or would build the synced copy that has the same name.
      env: (target): Record<string, string> =>
        repositoryOf(target).isConfigured ? {} : { PORTDIR_OVERLAY: quoteWord(repositoryOf(target).root) },
    },
    pkgcheck: {
      words: ["pkgcheck", "scan"],
      comesWith: "dev-util/pkgcheck",
      worksOn: PACKAGE,
      problemMatchers: ["$pkgcheck", "$pkgcheck-file"],
      offers: [[]],
      args(options, target) {
        // No ready-made reporter prints a path. A result has `lineno`, `lines` or neither.
        const root = repositoryOf(target).root.replace(/[{}]/g, "$&$&");
        const place = `${root}/{category}/{package}/{package}-{version}.ebuild:{lineno}{lines}`;
        return ["scan", "--reporter=FormatReporter", `--format=${place}: {level}: {name}: {desc}`, ...options];
      },
    },
    pkgdev: {
      words: ["pkgdev", "manifest"],
      comesWith: "dev-util/pkgdev",
      worksOn: PACKAGE,
      problemMatchers: ["$ebuild"],
      offers: [[]],
      needsFolders: true,
      args: (options) => ["manifest", ...options],
    },
    go: {
      words: ["go", "dependency", "tarball"],
      comesWith: "dev-lang/go",
      worksOn: EBUILD,
      problemMatchers: [],
      offers: [[]],
      runsInServer: true,
      args(options) {
        if (options.some((option) => option !== "--force"))
          throw new UserError('The only option of this task is "--force".');
        return [...options];
      },
    },
    doit: {
      words: ["doit"],
      comesWith: "Funtoo's metatools",
      worksOn: AUTOGEN,
      problemMatchers: ["$doit"],
      offers: [[]],
      args: (options, { path }) => [...options, baseName(path)],
    },
  }),
);

function repositoryOf({ path, repository }: Target): NonNullable<Target["repository"]> {
  if (!repository) throw new UserError(`${baseName(path)} is in no ebuild repository.`);
  return repository;
}

/** Such as "sudo emerge --ask --oneshot". */
export function labelOf({ tool, args = [], asRoot }: ToolDefinition): string {
  return [asRoot ?? [], TOOLS.get(tool)?.words ?? tool, args].flat().join(" ");
}

/** The ready-made tasks for a file, whether their tools are installed or not. */
export function definitionsFor(path: string): ToolDefinition[] {
  const rootProgram = process.getuid?.() === 0 ? undefined : ROOT_PROGRAMS.find((name) => findProgram([name]));
  return [...TOOLS].flatMap(([tool, { worksOn, offers }]) =>
    (worksOn.files.test(path) ? offers : []).map((args) => ({
      type: "ebuild" as const,
      tool,
      ...(args.length > 0 && { args }),
      ...(rootProgram && args.includes("--ask") && { asRoot: rootProgram }),
    })),
  );
}

function installed(name: string, advice: string): string {
  const program = findProgram([name]);
  if (!program) throw new UserError(`${name} is not installed, or not on the editor's PATH.${advice}`);
  return program;
}

/** Throws a `UserError` when the task cannot run. */
export function commandLineOf({ tool: name, args = [], asRoot }: ToolDefinition, target?: Target): CommandLine {
  const tool = TOOLS.get(name);
  if (!tool) throw new UserError(`"tool" must be one of ${[...TOOLS.keys()].join(", ")}.`);
  if (!Array.isArray(args) || !args.every((word) => typeof word === "string")) {
    throw new UserError('"args" must be an array of strings.');
  }
  if (asRoot !== undefined && !ROOT_PROGRAMS.includes(asRoot)) {
    throw new UserError(`"asRoot" must be ${ROOT_PROGRAMS.join(" or ")}.`);
  }
  if (asRoot !== undefined && tool.runsInServer) throw new UserError(`${name} does not run as root.`);
  const program = installed(name, ` It comes with ${tool.comesWith}.`);
  if (!target || !tool.worksOn.files.test(target.path)) {
    throw new UserError(`${name} works on ${tool.worksOn.description}. Open one, or name it in the task's "file".`);
  }
  if (`${target.path} ${target.repository?.name}`.includes("${")) {
    throw new UserError("The file's path or its repository's name holds ${, which a task would expand as a variable.");
  }
  if (
    tool.needsFolders &&
    asRoot === undefined &&
    Object.values(target.folders ?? {})
      .join(" ")
      .includes("${")
  ) {
    throw new UserError("The path of DISTDIR or of the cache holds ${, which a task would expand as a variable.");
  }
  const line = { program, args: tool.args(args, target), cwd: parentOf(target.path), env: tool.env?.(target) ?? {} };
  // Root would leave files in the user's folders that the user cannot remove.
  if (asRoot === undefined) return { ...line, env: { ...(tool.needsFolders && target.folders), ...line.env } };
  // sudo and doas clear the environment.
  const assignments = Object.entries(line.env).map((pair) => pair.join("="));
  const prefix = assignments.length > 0 ? ["env", ...assignments] : [];
  return { ...line, program: installed(asRoot, ""), args: [...prefix, program, ...line.args], env: {} };
}
