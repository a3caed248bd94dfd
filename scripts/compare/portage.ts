import { cpSync, existsSync, mkdirSync, symlinkSync } from "node:fs";
import { userInfo } from "node:os";
import { join } from "node:path";
import { openWorkspace, writeFiles } from "../peers/checkouts";
import { askPython, needPeer, outputOf, run, type Outcome } from "./programs";
import type { Session } from "./session";

export const PROFILE = "default/linux/amd64/23.0";

/** An overlay with the repository's eclasses and no package, on a Portage whose every folder is the session's. */
export interface PortageSystem {
  readonly overlay: string;
  readonly distdir: string;
  writeLayout(settings: string): void;
  ebuild(args: readonly string[], env?: NodeJS.ProcessEnv): Promise<Outcome>;
}

export function askPortage<Answer>(topic: "order" | "matches" | "variables", question: unknown): Promise<Answer> {
  return askPython("portage", "ask_portage.py", { topic, question });
}

/** The master, or the repository if it has none. */
export function baseOf(session: Session): { root: string; name: string } {
  const root = session.options.master ?? session.need("repository");
  return { root, name: openWorkspace(undefined).repositoryOf(root)?.name ?? "" };
}

/** Writes `system`/etc/portage. */
export function configureSystem(
  session: Session,
  system: string,
  profile: string,
  makeConf: string,
  moreRepositories = "",
): void {
  const { root, name } = baseOf(session);
  writeFiles(join(system, "etc/portage"), {
    "repos.conf": `[DEFAULT]\nmain-repo = ${name}\n[${name}]\nlocation = ${root}\n${moreRepositories}`,
    "make.conf": makeConf,
  });
  symlinkSync(join(root, "profiles", profile), join(system, "etc/portage/make.profile"));
}

export async function setUpPortage(session: Session, bashrc = ""): Promise<PortageSystem> {
  const [root, program, { folder }] = [session.need("repository"), needPeer("ebuild"), session];
  const { uid, gid, username } = userInfo();
  if (uid === 0)
    throw new Error("Portage runs the ebuilds' code without a sandbox here. Run this as an unprivileged user.");
  const [overlay, distdir] = [join(folder, "overlay"), join(folder, "distfiles")];
  const identity = { PORTAGE_USERNAME: username, PORTAGE_GRPNAME: (await outputOf("id", ["-gn"])).trim() };
  const settings = {
    ...identity,
    PORTAGE_INST_UID: uid,
    PORTAGE_INST_GID: gid,
    PORTAGE_TMPDIR: join(folder, "tmp"),
    PORTAGE_DEPCACHEDIR: join(folder, "cache"),
    DISTDIR: distdir,
    GENTOO_MIRRORS: "",
    FETCHCOMMAND: "false \\${FILE}",
    RESUMECOMMAND: "false \\${FILE}",
    FEATURES: "-* unknown-features-warn",
  };
  const makeConf = Object.entries(settings).map(([name, value]) => `${name}="${value}"\n`);
  configureSystem(session, folder, PROFILE, makeConf.join(""), `[compared]\nlocation = ${overlay}\n`);
  writeFiles(folder, { "etc/portage/bashrc": bashrc, "overlay/profiles/repo_name": "compared\n" });
  for (const path of [settings.PORTAGE_TMPDIR, settings.PORTAGE_DEPCACHEDIR, distdir])
    mkdirSync(path, { recursive: true });
  for (const name of ["eclass", "profiles/categories"]) {
    if (session.options.master && existsSync(join(root, name)))
      cpSync(join(root, name), join(overlay, name), { recursive: true });
  }
  const masters = `masters = ${baseOf(session).name}\n`;
  const system: PortageSystem = {
    overlay,
    distdir,
    writeLayout: (more) => writeFiles(overlay, { "metadata/layout.conf": masters + more }),
    ebuild: (args, env) =>
      run(program, args, { cwd: folder, env: { ...identity, PORTAGE_CONFIGROOT: folder, NOCOLOR: "true", ...env } }),
  };
  system.writeLayout("thin-manifests = true\n");
  return system;
}
