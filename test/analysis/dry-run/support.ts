import { analyseFile } from "../../../server/src/analysis/analyse";
import { prepareBuild } from "../../../server/src/analysis/dry-run/dry-run";
import { withUse } from "../../../server/src/analysis/dry-run/flags";
import { WIDGET_EBUILD, workspaceOf } from "../../support/findings";
import type { Files } from "../../support/memory-host";

export const BUILD_DIRECTORY = "/var/tmp/portage/app-misc/widget-1.0";

/** A repository with one profile, as a build needs. */
export const PROFILE_FILES: Files = {
  "profiles/arch.list": "amd64\nx86\n",
  "profiles/profiles.desc": "amd64 base stable\n",
  "profiles/base/eapi": "5\n",
  "profiles/base/make.defaults": `ARCH=amd64 CHOST=x86_64-pc-linux-gnu ABI=amd64 LIBDIR_amd64=lib64 CFLAGS=-O2
USE=nls USE_EXPAND=COLOURS IUSE_IMPLICIT=prefix ACCEPT_KEYWORDS=amd64`.replaceAll(" ", "\n"),
  "profiles/base/use.mask": "masked\n",
  "profiles/base/use.force": "forced\n",
};

export function analysisOf(text: string, files: Files = {}) {
  const ebuild = text.startsWith("EAPI=") ? text : `EAPI=8\n${text}`;
  const workspace = workspaceOf("", { files: { ...PROFILE_FILES, ...files } });
  workspace.host.files.makeDirectory("/repo/app-misc/widget");
  workspace.host.files.write(`/repo/${WIDGET_EBUILD}`, Buffer.from(ebuild));
  return analyseFile(workspace, `/repo/${WIDGET_EBUILD}`)!;
}

export function dryRunOf(text: string, use = "", files: Files = {}) {
  const build = prepareBuild(analysisOf(text, files));
  return build.run(withUse(build.defaults, use.split(" ")));
}

/** The steps of one phase with `body`: doubtful ones after a `?`, unknown text as `…`, and the build's folder as `~`. */
export function stepsOf(body: string, { phase = "src_compile", head = "", use = "", files = {} } = {}) {
  return dryRunOf(`${head}\n${phase}() {\n${body}\n}`, use, files)
    .steps.filter((step) => step.phase === phase)
    .map(({ command, isCertain }) => (isCertain ? "" : "?") + command.join(" "))
    .join("; ")
    .replace(/\uFFFF+/g, "…")
    .replaceAll(BUILD_DIRECTORY, "~");
}
