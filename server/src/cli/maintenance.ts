import { InvalidArgumentError, Option, type Command } from "commander";
import { BUILD_SYSTEMS } from "../maintenance/build-systems";
import { readQuery } from "../query/read-query";
import { messageOf } from "../base/errors";
import type { AtomQuery } from "../pms/atom";
import { parseVersion } from "../pms/version";
import { DIALECTS, GENTOO } from "../repository/dialect";
import type { AddCommands, CommandContext } from "./command-context";
import { withNetworkOptions } from "./network-options";

const writing = () => import("./maintenance/writing");
const searching = () => import("./maintenance/searching");

export const addMaintenanceCommands: AddCommands = (program, context) => {
  const writer = (parent: Command, name: string, description: string) =>
    parent.command(name).description(description).option("--pretend", "print the files instead of writing them");
  const searcher = (name: string, description: string) =>
    program
      .command(name)
      .description(description)
      .option(
        "--repo <dir>",
        "use this repository and its masters (repeatable; default: this one and the system's)",
        (dir, dirs: string[] = []) => [...dirs, dir],
      );
  /** Loads the action when it is run, and gives it the context before the arguments and options. */
  const later =
    <Module, Args extends unknown[]>(
      load: () => Promise<Module>,
      pick: (module: Module) => (context: CommandContext, ...args: Args) => unknown,
    ) =>
    async (...args: Args): Promise<void> =>
      void (await pick(await load())(context(), ...args));

  const create = program.command("new").description("start an overlay, a package or an eclass");
  writer(create, "overlay", "create an empty overlay")
    .argument("<dir>")
    .option("--name <name>", "the repository's name (default: the folder's)")
    .addOption(
      new Option("--dialect <name>", "whose repositories it builds on")
        .choices(DIALECTS.map(({ name }) => name))
        .default(GENTOO.name),
    )
    .action(later(writing, (module) => module.newOverlay));
  withNetworkOptions(
    writer(create, "package", "create an ebuild and its metadata.xml, with TODO for what is not given"),
    context,
  )
    .argument("<category/name>")
    .argument("<version>")
    .addOption(
      new Option("--build-system <name>", "how it is built").choices(Object.keys(BUILD_SYSTEMS)).makeOptionMandatory(),
    )
    .option("--overlay <dir>", "the repository to write in", ".")
    .option("--description <text>", "DESCRIPTION")
    .option("--homepage <url>", "HOMEPAGE; on GitHub, GitLab or Codeberg it also gives SRC_URI")
    .option("--license <names>", "LICENSE")
    .option("--no-download", "do not get a Go project's archive to read its go.mod")
    .option("--distdir <dir>", "the folder of distfiles")
    .action(later(writing, (module) => module.newPackage));
  writer(create, "eclass", "create a documented eclass")
    .argument("<name>")
    .option("--overlay <dir>", "the repository to write in", ".")
    .option("--description <text>", "what it is for, in one line")
    .action(later(writing, (module) => module.newEclass));

  withNetworkOptions(
    writer(program, "bump", "copy ebuilds to new versions, with upstream's changes and the Manifest"),
    context,
  )
    .argument("<path>", "an ebuild, or a package for its newest release")
    .argument("[version]", "the new version of the paths before it")
    .argument("[more...]", "further paths and versions")
    .option("--revision", "go to the next revision, instead of a version")
    .option("--newest", "go to the newest final release upstream, instead of a version")
    .option("--rename", "remove the old ebuild")
    .option("--keep-keywords", "leave stable keywords stable")
    .option("--no-manifest", "leave the Manifest as it is, and download no archive")
    .option("--distdir <dir>", "the folder of distfiles")
    .hook("preAction", (command) => {
      const { revision, newest } = command.opts<{ revision?: boolean; newest?: boolean }>();
      const others = command.args.slice(1);
      const hasVersion = revision || newest ? others.some((word) => parseVersion(word)) : others.length > 0;
      const ways = [hasVersion, revision, newest].filter(Boolean);
      if (ways.length !== 1) command.error("error: give one of a version, --revision and --newest");
    })
    .action(later(writing, (module) => module.bump));
  withNetworkOptions(program.command("go-deps"), context)
    .description("make the dependency tarball of a Go package, with your own go")
    .argument("<path>", "an ebuild, or a package for its newest release")
    .argument("[version]", "another version, which need not have an ebuild yet")
    .option("--output <file>", "write it here instead of in the folder of distfiles")
    .option("--force", "replace a tarball that exists or is in the Manifest")
    .option("--distdir <dir>", "the folder of distfiles")
    .action(later(writing, (module) => module.goDependencies));
  withNetworkOptions(
    writer(program, "manifest", "update Manifests, downloading the distfiles that are needed"),
    context,
  )
    .argument("[path...]", "an ebuild, package, category or repository", ["."])
    .option("--distdir <dir>", "the folder of distfiles")
    .option("--force", "download every distfile again, and accept those that have changed")
    .action(later(writing, (module) => module.updateManifests));
  writer(program, "keyword", "change an ebuild's keywords, with the dependencies or dependents that must follow")
    .argument("<ebuild>")
    .argument("<keyword...>", "'~arch' for testing, 'arch' for stable, '^arch' to drop it; 'all' is each that it has")
    .action(later(writing, (module) => module.changeKeywords));
  writer(program, "move", "rename a package, record that in profiles/updates, and mend what names it")
    .argument("<package>", "its folder")
    .argument("<category/name>", "the new name")
    .action(later(writing, (module) => module.move));
  writer(program, "mask", "add an entry to profiles/package.mask")
    .argument("<path>", "an ebuild for its version, or a folder for the whole package")
    .requiredOption("--reason <text>", "why, for users to read")
    .option("--last-rites", "announce its removal in 30 days")
    .option("--bug <number>", "a bug to name (repeatable)", (bug, bugs: string[] = []) => [...bugs, bug])
    .action(later(writing, (module) => module.mask));
  writer(program, "drop", "remove an ebuild, with the Manifest's lines and the files that only it needs")
    .argument("<ebuild>")
    .action(later(writing, (module) => module.drop));

  searcher("query", "list the ebuilds that match an atom")
    .argument("<atom>", "as emerge takes it, such as '>=python-3.12' or 'dev-*/*ssl*::gentoo'", atomArgument)
    .option("-l, --long", "show slot, keywords, flags, and whether it is installed or masked")
    .option("--json", "a line of JSON for each ebuild")
    .action(later(searching, (module) => module.query));
  searcher("rdeps", "list the ebuilds that depend on a package")
    .argument("<atom>", "with a version or slot, only the dependencies that it satisfies", atomArgument)
    .option("-l, --long", "show each dependency")
    .option("--json", "a line of JSON for each ebuild")
    .action(later(searching, (module) => module.listDependents));
  searcher("profile", "print a profile's stack and variables, with make.conf applied")
    .argument("[profile]", "such as default/linux/amd64/23.0, repository:name or a folder (default: the system's)")
    .option("--json", "one JSON object")
    .action(later(searching, (module) => module.printProfile));
};

function atomArgument(text: string): AtomQuery {
  try {
    return readQuery(text);
  } catch (error) {
    throw new InvalidArgumentError(messageOf(error));
  }
}
