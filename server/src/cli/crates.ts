import { Option } from "commander";
import { CRATE_INDEX_OPTION } from "../upstream/cargo/form";
import type { AddCommands } from "./command-context";
import { withStandInOption } from "./network-options";
import { carryOut } from "./plans";

interface CratesOptions {
  readonly source?: string;
  readonly tarball?: boolean;
  readonly force?: boolean;
  readonly indexUrl?: string;
  readonly distdir?: string;
  readonly pretend?: boolean;
}

export const addCratesCommands: AddCommands = (program, context) => {
  withStandInOption(program.command("crates"), context)
    .description("renew an ebuild's CRATES, GIT_CRATES, crate licences, RUST_MIN_VER and Manifest from Cargo.lock")
    .argument("[path]", "an ebuild, or a package's folder to use its highest version that is not live", ".")
    .option("--source <dir>", "read Cargo.lock in this source tree, instead of the ebuild's archive")
    .addOption(new Option("--tarball", "also make the crate tarball that SRC_URI names").conflicts("pretend"))
    .option("--force", "replace an existing tarball")
    .option(CRATE_INDEX_OPTION.flag, CRATE_INDEX_OPTION.help)
    .option("--distdir <dir>", "the folder of distfiles, in place of DISTDIR")
    .option("--pretend", "print the files instead of writing them")
    .action(async (path: string, { source, tarball, force, indexUrl, distdir, pretend }: CratesOptions) => {
      const { workspace, job, resolve, existing, tell, markFailed } = context();
      const { planCrateUpdate } = await import("../maintenance/crates/update");
      const places = { path: existing(path), source: source && resolve(source), distdir: distdir && resolve(distdir) };
      const plan = await planCrateUpdate(workspace, { ...places, makesTarball: tarball, force, indexUrl }, job);
      carryOut(context(), plan, pretend);
      if (plan.manifestFailure !== undefined) markFailed();
      else if (plan.changes.length === 0) tell("The crates are up to date.");
    });
};
