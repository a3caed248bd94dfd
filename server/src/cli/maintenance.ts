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
  const downloader = (command: Command) =>
    withNetworkOptions(command, context).option("--distdir <dir>", "the folder of distfiles, in place of DISTDIR");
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
    .argument("<dir>", "the overlay's folder")
    .option("--name <name>", "the repository's name (default: the folder's)")
    .addOption(
      new Option("--dialect <name>", "the distribution that the overlay is for")
        .choices(DIALECTS.map(({ name }) => name))
        .default(GENTOO.name),
    )
    .action(later(writing, (module) => module.newOverlay));
  downloader(writer(create, "package", "create an ebuild and its metadata.xml, with TODO for what is not given"))
    .argument("<category/name>", "the new package")
    .argument("<version>", "its first version")
    .addOption(
      new Option("--build-system <name>", "the project's build system")
        .choices(Object.keys(BUILD_SYSTEMS))
        .makeOptionMandatory(),
    )
    .option("--overlay <dir>", "the repository to write in", ".")
    .option("--description <text>", "set DESCRIPTION")
    .option("--homepage <url>", "set HOMEPAGE; one on GitHub, GitLab or Codeberg also sets SRC_URI")
    .option("--license <names>", "set LICENSE")
    .option("--no-download", "do not get a Go project's archive to read its go.mod")
    .action(later(writing, (module) => module.newPackage));
  writer(create, "eclass", "create a documented eclass")
    .argument("<name>", "the eclass's name, without .eclass")
    .option("--overlay <dir>", "the repository to write in", ".")
    .option("--description <text>", "what it is for, in one line")
    .action(later(writing, (module) => module.newEclass));

  downloader(writer(program, "bump", "copy ebuilds to new versions, with upstream's changes and the Manifest"))
    .argument("<path>", "an ebuild, or a package's folder to use its highest version that is not live")
    .argument("[version]", "the new version, for all the paths that come before it")
    .argument("[more...]", "further paths and versions")
    .option("--revision", "bump to the next revision, instead of giving a version")
    .option("--newest", "bump to upstream's newest final release, instead of giving a version")
    .option("--rename", "remove the old ebuild")
    .option("--keep-keywords", "leave stable keywords stable")
    .option("--no-manifest", "leave the Manifest as it is, and download no archive")
    .hook("preAction", (command) => {
      const { revision, newest } = command.opts<{ revision?: boolean; newest?: boolean }>();
      const others = command.args.slice(1);
      const hasVersion = revision || newest ? others.some((word) => parseVersion(word)) : others.length > 0;
      const ways = [hasVersion, revision, newest].filter(Boolean);
      if (ways.length !== 1) command.error("error: give one of a version, --revision and --newest");
    })
    .action(later(writing, (module) => module.bump));
  downloader(program.command("go-deps"))
    .description("make the dependency tarball of a Go package, with your own go")
    .argument("<path>", "an ebuild, or a package's folder to use its highest version that is not live")
    .argument("[version]", "another version, which need not have an ebuild yet")
    .option("--output <file>", "write the tarball to this file instead of DISTDIR")
    .option("--force", "replace a tarball that exists or is in the Manifest")
    .action(later(writing, (module) => module.goDependencies));
  downloader(writer(program, "manifest", "update Manifests, downloading the distfiles that are needed"))
    .argument("[path...]", "an ebuild, package, category or repository", ["."])
    .option("--force", "download every distfile again, and accept those that have changed")
    .action(later(writing, (module) => module.updateManifests));
  writer(program, "keyword", "change an ebuild's keywords, with the dependencies or dependents that must follow")
    .argument("<ebuild>", "the ebuild's file")
    .argument(
      "<keyword...>",
      "'~arch' for testing, 'arch' for stable, '^arch' to drop it; 'all' stands for every arch in KEYWORDS",
    )
    .action(later(writing, (module) => module.changeKeywords));
  writer(program, "move", "rename a package, record that in profiles/updates, and update the references to it")
    .argument("<package>", "the package's folder")
    .argument("<category/name>", "the new name")
    .action(later(writing, (module) => module.move));
  writer(program, "mask", "add an entry to profiles/package.mask")
    .argument("<path>", "an ebuild to mask that version, or a package's folder to mask every version")
    .requiredOption("--reason <text>", "the reason, which Portage shows to users")
    .option("--last-rites", "announce its removal in 30 days")
    .option("--bug <number>", "a bug number to mention (repeatable)", (bug, bugs: string[] = []) => [...bugs, bug])
    .action(later(writing, (module) => module.mask));
  writer(program, "drop", "remove an ebuild, with the Manifest's lines and the files that only it needs")
    .argument("<ebuild>", "the ebuild's file")
    .action(later(writing, (module) => module.drop));

  searcher("query", "list the ebuilds that match an atom")
    .argument("<atom>", "an atom as emerge accepts it, such as '>=python-3.12' or 'dev-*/*ssl*::gentoo'", atomArgument)
    .option("-l, --long", "show slot, keywords, flags, and whether it is installed or masked")
    .option("--json", "print a line of JSON for each ebuild")
    .action(later(searching, (module) => module.query));
  searcher("rdeps", "list the ebuilds that depend on a package")
    .argument("<atom>", "a package; add a version or slot to list only the dependencies that accept it", atomArgument)
    .option("-l, --long", "show each dependency")
    .option("--json", "print a line of JSON for each ebuild")
    .action(later(searching, (module) => module.listDependents));
  searcher("profile", "print a profile's stack and variables, with make.conf applied")
    .argument(
      "[profile]",
      "a profile such as default/linux/amd64/23.0, repository:name or a folder (default: the system's)",
    )
    .option("--json", "print one JSON object")
    .action(later(searching, (module) => module.printProfile));
};

function atomArgument(text: string): AtomQuery {
  try {
    return readQuery(text);
  } catch (error) {
    throw new InvalidArgumentError(messageOf(error));
  }
}
