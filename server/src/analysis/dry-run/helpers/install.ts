import { posix } from "node:path";
import { spendOnText } from "../../../shell/interpreter/budget";
import type { Status } from "../../../shell/interpreter/state";
import { isOpenEnded, plain, type Value } from "../../../shell/interpreter/value";
import { readScalar, writeScalar } from "../../../shell/interpreter/variables";
import { die, failHelper, isKnownText, recordStep, reportMisuse, shownWord, textOf } from "../build";
import type { Build, Helper } from "../build";
import type { InstalledFile, Step } from "../model";
import { failOnMissingFile, libraryDirectoryOf } from "./sources";

const DESTINATION_SETTERS = { into: "/usr", insinto: "", exeinto: "", docinto: "" };

/** Kept in a variable, so that a subshell or doubt treats it as it does any other. No script can spell its name. */
export function setDestination(build: Build, setter: string, directory: Value): void {
  writeScalar(build.shell, `<${setter}>`, directory);
}

function destinationOf(build: Build, setter: keyof typeof DESTINATION_SETTERS): string {
  const name = `<${setter}>`;
  return (
    (build.shell.variables.has(name) ? readScalar(build.shell, name)?.text : undefined) ?? DESTINATION_SETTERS[setter]
  );
}

/** Where each pair of helpers, such as `dobin` and `newbin`, puts a file of that name. */
const DESTINATIONS: Readonly<Record<string, (build: Build, name: string) => string>> = {
  bin: (build) => `${destinationOf(build, "into")}/bin`,
  sbin: (build) => `${destinationOf(build, "into")}/sbin`,
  exe: (build) => destinationOf(build, "exeinto"),
  ins: (build) => destinationOf(build, "insinto"),
  doc: (build) => `/usr/share/doc/${textOf(build, "PF")}/${destinationOf(build, "docinto")}`,
  man: (_build, name) => `/usr/share/man/man${MAN_SECTION.exec(name)?.[1] ?? "*"}`,
  info: () => "/usr/share/info",
  header: () => "/usr/include",
  initd: () => "/etc/init.d",
  confd: () => "/etc/conf.d",
  envd: () => "/etc/env.d",
  ...Object.fromEntries(
    ["lib", "lib.a", "lib.so"].map((kind) => [
      kind,
      (build: Build) => `${destinationOf(build, "into")}/${libraryDirectoryOf(build) ?? "lib"}`,
    ]),
  ),
};

const RECURSIVE = ["ins", "doc", "header"];
const MAN_SECTION = /\.([0-9n])[^./]*(?:\.(?:Z|gz|bz2))?$/;
const FILE_MODE = /^(?:[0-7]+|[ugoa]*[-+=][-+=,0-7ugoarwxXst]*)$/;
const SYSTEM_FOLDER = /^\/(usr|opt|etc)\//;
const MAN_LANGUAGE = /^(.+)\.([a-z]{2}(?:_[A-Z]{2})?)(\.[^.]+)$/;

function install(build: Build, step: Step, path: string, kind: InstalledFile["kind"], target?: string): void {
  const normal = posix.normalize(`/${path}`).replace(/(?<=.)\/$/, "");
  build.installed.push({ path: normal, kind, step, ...(target !== undefined && { target }) });
}

function checkImagePaths(build: Build, step: Step, paths: readonly Value[]): void {
  const image = textOf(build, "D").replace(/\/$/, "");
  const oneStartsWith = (start: string): boolean =>
    start !== "" && isKnownText(start) && paths.some(({ text }) => text.replace(/^\/+/, "/").startsWith(start));
  if (oneStartsWith(image)) {
    reportMisuse(build, "doubled-path", `${step.command[0]} puts the image's path before its argument itself.`, step);
  } else if (oneStartsWith(textOf(build, "EPREFIX"))) {
    reportMisuse(
      build,
      "doubled-prefix",
      `${step.command[0]} puts the offset prefix before its argument itself.`,
      step,
    );
  }
}

/** Without `insinto` or `exeinto`, a file lands in the root of the system. A whole tree may be meant to. */
function checkDestination(build: Build, step: Step, kind: string): void {
  const setter = `${kind}into`;
  const isSet = build.shell.variables.has(`<${setter}>`) || textOf(build, "INSDESTTREE") !== "";
  if ((kind !== "ins" && kind !== "exe") || isSet) return;
  reportMisuse(build, "arguments", `${step.command[0]} installs into /, because no ${setter} comes before it.`, step);
}

function installPage(build: Build, step: Step, name: string, language: string | undefined): Status {
  if (isKnownText(name) && !/[*?[]/.test(name) && !MAN_SECTION.test(name)) {
    return failHelper(build, "arguments", `${name} does not end in a section, so it cannot be a manual page.`);
  }
  const [, stem, inName, section] = (!language && MAN_LANGUAGE.exec(name)) || [];
  const folder = (DESTINATIONS.man?.(build, name) ?? "").replace("/man/", `/man/${language || inName || ""}/`);
  install(build, step, `${folder}/${stem ? stem + section : name}`, "file");
  return 0;
}

function installFiles(kind: string): Helper {
  return (build, args, helper) => {
    const step = recordStep(build, "helper", helper, args);
    const isRecursive = RECURSIVE.includes(kind) && args[0]?.text === "-r";
    const language = kind === "man" ? /^-i18n=(.*)/.exec(args[0]?.text ?? "")?.[1] : undefined;
    const files = args.slice(Number(isRecursive || language !== undefined));
    // Portage lets dodoc off with a notice.
    if (files.length === 0 && kind !== "doc")
      return failHelper(build, "arguments", `${helper} needs at least one file.`);
    if (!RECURSIVE.includes(kind) && args[0]?.text === "-r")
      return failHelper(build, "arguments", `${helper} has no option -r.`);
    if (!isRecursive) checkDestination(build, step, kind);
    const failure = failOnMissingFile(build, helper, files);
    if (failure !== undefined) return failure;
    for (const file of files) {
      const name = posix.basename(shownWord(build, file));
      if (kind === "man" && installPage(build, step, name, language) !== 0) return 1;
      const path = `${DESTINATIONS[kind]?.(build, name)}/${name}`;
      if (kind !== "man") install(build, step, path, isRecursive ? "tree" : "file");
    }
    return 0;
  };
}

function installRenamed(kind: string): Helper {
  return (build, args, helper) => {
    const step = recordStep(build, "helper", helper, args);
    const [file, name] = args;
    if (args.some(isOpenEnded) && args.length !== 2) return 0;
    if (!file || !name?.text) return failHelper(build, "arguments", `${helper} needs a file and its new name.`);
    if (isKnownText(name.text) && !args.some(isOpenEnded) && /^[^/]*[^/.]\//.test(posix.normalize(`./${name.text}`)))
      return failHelper(build, "arguments", `${helper} takes a new name, not a path.`);
    checkDestination(build, step, kind);
    if (args.length > 2)
      reportMisuse(build, "arguments", `${helper} takes one file and its new name, and no more.`, step);
    const failure = failOnMissingFile(build, helper, [file]);
    if (failure !== undefined) return failure;
    if (kind === "man") return installPage(build, step, posix.basename(name.text), undefined);
    install(build, step, `${DESTINATIONS[kind]?.(build, name.text)}/${posix.basename(name.text)}`, "file");
    return 0;
  };
}

const chooseDestination: Helper = (build, args, name) => {
  const step = recordStep(build, "helper", name, args);
  if (name !== "docinto") checkImagePaths(build, step, args);
  setDestination(build, name, args[0] ?? plain(""));
  return 0;
};

const makeDirectories: Helper = (build, args, name) => {
  const step = recordStep(build, "helper", name, args);
  if (args.length === 0) return failHelper(build, "arguments", `${name} needs at least one directory.`);
  checkImagePaths(build, step, args);
  for (const path of args) install(build, step, shownWord(build, path), "directory");
  return 0;
};

/** A helper has put something below the path, and no program has run since that could have taken it away. */
function isFolderOfImage({ installed, steps, shell }: Build, path: string): boolean {
  spendOnText(shell, installed.length + steps.length);
  const folder = posix.normalize(`/${path}/`);
  const below = installed.findLast((file) => file.step.isCertain && file.path.startsWith(folder));
  if (!below || !isKnownText(path)) return false;
  return !steps.slice(steps.indexOf(below.step)).some(({ kind, isQuery }) => kind === "program" && !isQuery);
}

const dosym: Helper = (build, args, name) => {
  const step = recordStep(build, "helper", name, args);
  const isRelative = build.eapi.relativeDosym && args[0]?.text === "-r";
  const [target, link, ...others] = args.slice(Number(isRelative));
  if (target?.text === "-r" && others.length === 1) return failHelper(build, "arguments", "dosym -r needs EAPI 8.");
  if (!target || !link || others.length > 0) {
    return args.some(isOpenEnded) ? 0 : failHelper(build, "arguments", "dosym needs exactly a target and a link.");
  }
  if (link.text.endsWith("/") || isFolderOfImage(build, link.text))
    return failHelper(build, "arguments", "The link of dosym needs a name after its folder.");
  if (isRelative && isKnownText(target.text.charAt(0)) && !target.text.startsWith("/")) {
    return failHelper(build, "arguments", "dosym -r needs an absolute target.");
  }
  checkImagePaths(build, step, [link]);
  if (link.text.startsWith("../"))
    reportMisuse(build, "arguments", "dosym takes the target first, and this link would lie outside the image.", step);
  const relative = isRelative && posix.relative(posix.dirname(`/${link.text}`), `/${target.text}`);
  install(build, step, link.text, "symlink", relative === false ? target.text : relative || ".");
  return 0;
};

const changeOwnerOrMode: Helper = (build, args, name) => {
  const step = recordStep(build, "helper", name, args);
  checkImagePaths(build, step, args);
  const operands = args.filter(({ text }) => !/^-(?![ugorwxXst]+$)/.test(text));
  const [{ text: mode, isUnknown } = plain("0")] = operands;
  if (name === "fperms" && !isUnknown && !FILE_MODE.test(mode) && !args[0]?.text.startsWith("--reference")) {
    return failHelper(build, "arguments", `fperms takes a mode first, and ${mode} is none.`);
  }
  const isSystemPattern = (path: Value) => shownWord(build, path) !== path.text && SYSTEM_FOLDER.test(path.text);
  if (operands.some(isSystemPattern))
    reportMisuse(
      build,
      "arguments",
      `${name} gets a pattern that is matched on the running system, not in the image.`,
      step,
    );
  if (operands.length > 1 || args.some(isOpenEnded)) return 0;
  return failHelper(build, "arguments", `${name} needs ${name === "fperms" ? "a mode" : "an owner"} and a path.`);
};

const setOptions: Helper = (build, args, name) => {
  recordStep(build, "helper", name, args);
  const strips = name !== "diropts" && args.some(({ text }) => text === "-s");
  return strips ? die(build, "arguments", `${name} must not be given -s: the package manager strips files itself.`) : 0;
};

const markPaths: Helper = (build, args, name) => {
  checkImagePaths(build, recordStep(build, "helper", name, args), args);
  return 0;
};

const each = (names: readonly string[], helper: Helper): [string, Helper][] => names.map((name) => [name, helper]);

export const INSTALL_HELPERS: Readonly<Record<string, Helper>> = Object.fromEntries([
  ...Object.keys(DESTINATIONS).flatMap((kind): [string, Helper][] => [
    [`do${kind}`, installFiles(kind)],
    [`new${kind}`, installRenamed(kind)],
  ]),
  ...each(Object.keys(DESTINATION_SETTERS), chooseDestination),
  ...each(["dodir", "keepdir"], makeDirectories),
  ...each(["dosym"], dosym),
  ...each(["fperms", "fowners"], changeOwnerOrMode),
  ...each(["insopts", "exeopts", "diropts", "libopts"], setOptions),
  ...each(["docompress", "dostrip"], markPaths),
]);
