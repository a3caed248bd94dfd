import { qualifiedNameOf } from "../../../pms/identity";
import { quoteWord } from "../../../shell/quoting";
import { continued, indented, pathWord, phaseText } from "../../drafting/layout";
import type { Context } from "../context";
import { homeFor, type Link, type LinkedDraft } from "../dependencies/links";
import { pretendedVersionVariable } from "../python/build-system";
import { cythonFilesOf, runsCython } from "../python/extensions";
import { bundleFolderOf, examplesFolderOf, strayPackagesOf } from "../python/packages";
import { sphinxDocsOf } from "../python/sphinx-docs";
import { removedModulesOf } from "../python/system-needs";
import { gapComments, notesOf, type Note } from "../../drafting/notes";

/** What tests, documentation or a step of the build add to an ebuild. */
export interface Section {
  readonly iuse?: readonly string[];
  readonly restrict?: string;
  /** For BDEPEND. */
  readonly links?: readonly Link[];
  /** Atoms of packages that are not Python's. DEPEND is part of RDEPEND. */
  readonly atoms?: Partial<Record<"DEPEND" | "RDEPEND" | "BDEPEND", readonly string[]>>;
  /** Calls of the eclass, after the dependencies. */
  readonly calls?: readonly string[];
  readonly phase?: readonly string[];
  readonly notes?: readonly Note[];
}

/** A forge's archive has no PKG-INFO, and no checkout to take the version from. */
export function versionSection({ sources }: LinkedDraft, isLive: boolean): Section {
  const isBare = !isLive && !sources.isLocal && !sources.project.tree.paths.includes("PKG-INFO");
  const variable = isBare && pretendedVersionVariable(sources.project);
  const value = /^[\d.]+$/.test(sources.version) ? "${PV}" : quoteWord(sources.version);
  return variable ? { calls: [`export ${variable}=${value}`] } : {};
}

/** distutils-r1 dies on a project that has neither a backend nor a setup.py. */
export function setupScriptSection({ build }: LinkedDraft): Section {
  if (build.backend || build.declared) return {};
  const commands = [
    "# upstream names no build backend",
    "echo 'from setuptools import setup; setup()' > setup.py || die",
  ];
  return { phase: phaseText("python_prepare_all", [...commands, "distutils-r1_python_prepare_all"]) };
}

/** Generated C suits only the Pythons that its Cython knew. */
export function cythonSection({ sources: { project }, build }: LinkedDraft, isLive: boolean): Section {
  const files = isLive ? [] : cythonFilesOf(project, build).filter(({ generated }) => generated);
  if (files.length === 0) return {};
  const commands = files.map(({ source, generated = "" }) =>
    runsCython(project)
      ? `rm ${pathWord(generated)} || die`
      : `cython ${generated.endsWith(".cpp") ? "--cplus " : ""}-f ${pathWord(source)} || die`,
  );
  const comment = "# regenerate the C sources with the installed Cython";
  return {
    phase: runsCython(project)
      ? phaseText("src_prepare", [comment, ...commands, "distutils-r1_src_prepare"])
      : phaseText("python_configure_all", [comment, ...commands]),
  };
}

export function removedModulesSection({ sources }: LinkedDraft): Section {
  const names = removedModulesOf(sources.project);
  if (names.length === 0) return {};
  const message = `the code imports ${names.join(", ")}, which current Python lacks; patch it, or add a backport to RDEPEND`;
  return { notes: [{ place: "RDEPEND", message }] };
}

export function bundleSection({ sources }: LinkedDraft): Section {
  const folder = bundleFolderOf(sources.project);
  if (folder === undefined) return {};
  const message = `${folder} bundles other projects; use their packages instead, or check that LICENSE covers them`;
  return { notes: [{ message }] };
}

/** distutils-r1 dies on a top-level package such as `tests`. */
export function strayPackagesSection({ sources }: LinkedDraft): Section {
  const strays = strayPackagesOf(sources.project);
  if (strays.length === 0) return {};
  const names = strays.length > 1 ? `{${strays.join(",")}}` : strays.join();
  const removal = `rm -rf "\${BUILD_DIR}/install$(python_get_sitedir)"/${names} || die`;
  return { phase: phaseText("python_compile", ["distutils-r1_python_compile", "# stray top-level packages", removal]) };
}

export function sphinxSection(context: Context, { sources, request }: LinkedDraft): Section {
  if (!request.docs) return {};
  const docs = sphinxDocsOf(sources.project);
  if (!docs) return { notes: [{ message: "no documentation is built, as the archive has no Sphinx folder" }] };
  const homes = docs.plugins.map((plugin) => homeFor(context, plugin));
  const missing = context.repository.isComplete ? homes.filter(({ ebuilds }) => ebuilds.length === 0) : [];
  const messages = [
    missing.length > 0 && `the documentation needs ${missing.map(qualifiedNameOf).join(", ")}, not packaged`,
    !docs.isCertain && `${docs.directory}/conf.py computes its extensions; check that all are listed`,
  ];
  const notes = notesOf(messages, "sphinx");
  const call = `distutils_enable_sphinx ${quoteWord(docs.directory)}${homes.length > 0 || docs.usesAutodoc ? "" : " --no-autodoc"}`;
  return { notes, calls: [...gapComments(notes, "sphinx"), ...continued([call, ...homes.map(qualifiedNameOf)])] };
}

export function examplesSection({ sources, request }: LinkedDraft): Section {
  if (!request.examples) return {};
  const folder = examplesFolderOf(sources.project);
  if (!folder) return { notes: [{ message: "no examples are installed, as the archive has no folder of them" }] };
  const install = [`dodoc -r ${folder}`, `docompress -x /usr/share/doc/\${PF}/${folder}`];
  const body = ["if use examples; then", ...indented(install), "fi", "distutils-r1_python_install_all"];
  return { iuse: ["examples"], phase: phaseText("python_install_all", body) };
}
