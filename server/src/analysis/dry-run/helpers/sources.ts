import { posix } from "node:path";
import { print, UNKNOWN_STATUS, type Status } from "../../../shell/interpreter/state";
import { isUnknown, plain, UNKNOWN, type Value } from "../../../shell/interpreter/value";
import { die, failHelper, isKnownText, recordStep, textOf, type Build, type Helper } from "../build";
import { kindOfFile } from "../files-directory";

/** Fails as a helper does when one of `paths` is certainly missing; undefined when none is. */
export function failOnMissingFile(build: Build, name: string, paths: readonly Value[]): Status | undefined {
  const missing = paths.find(({ text }) => kindOfFile(build, text) === "missing");
  const written = missing?.text.replace(textOf(build, "FILESDIR"), "files");
  return written === undefined ? undefined : failHelper(build, "missing-file", `${name} cannot find ${written}.`);
}

export function libraryDirectoryOf(build: Build): string | undefined {
  const abi = textOf(build, "ABI");
  return isKnownText(abi) ? (abi && textOf(build, `LIBDIR_${abi}`)) || undefined : UNKNOWN.text;
}

const unpack: Helper = (build, args, name) => {
  recordStep(build, "helper", name, args);
  return args.length === 0 ? die(build, "arguments", "unpack needs at least one archive.") : 0;
};

const eapply: Helper = (build, args, name) => {
  recordStep(build, "helper", name, args);
  const separator = args.findIndex(({ text }) => text === "--");
  const first = separator >= 0 ? separator + 1 : args.findIndex(({ text }) => !text.startsWith("-"));
  const patches = first < 0 ? [] : args.slice(first);
  if (patches.length === 0) return die(build, "arguments", "eapply needs at least one patch.");
  if (separator < 0 && !args.some(isUnknown) && patches.some(({ text }) => text.startsWith("-"))) {
    return die(build, "arguments", "The options of eapply must come before its patches.");
  }
  return failOnMissingFile(build, name, patches) ?? 0;
};

const eapplyUser: Helper = (build, args, name) => {
  recordStep(build, "helper", name, args);
  return build.phase === "src_prepare" ? 0 : die(build, "phase", "eapply_user can only be called in src_prepare.");
};

function libdirOption(build: Build, args: readonly Value[]): string[] {
  const given = (option: string): string | undefined =>
    args.find(({ text }) => text.startsWith(`${option}=`))?.text.slice(option.length + 1);
  const directory = libraryDirectoryOf(build);
  if (directory === undefined || given("--libdir") !== undefined) return [];
  const prefix = given("--exec-prefix") ?? given("--prefix") ?? `${textOf(build, "EPREFIX")}/usr`;
  return [`--libdir=${`/${prefix}/${directory}`.replace(/\/+/g, "/")}`];
}

/** Unknown text that no pattern gives, so that it has a label of its own. */
const OPTIONS_FROM_HELP = plain(UNKNOWN.text.repeat(2));

const econf: Helper = (build, args, name) => {
  recordStep(build, "helper", name, args);
  const prefix = textOf(build, "EPREFIX");
  const ifSet = (option: string, variable: string): string[] =>
    textOf(build, variable) === "" ? [] : [`${option}=${textOf(build, variable)}`];
  const standard = [
    `--prefix=${prefix}/usr`,
    ...ifSet("--build", "CBUILD"),
    `--host=${textOf(build, "CHOST")}`,
    ...ifSet("--target", "CTARGET"),
    `--mandir=${prefix}/usr/share/man`,
    `--infodir=${prefix}/usr/share/info`,
    `--datadir=${prefix}/usr/share`,
    `--sysconfdir=${prefix}/etc`,
    `--localstatedir=${prefix}/var/lib`,
  ];
  build.patterns.set(OPTIONS_FROM_HELP.text, "<options that depend on --help>");
  const extra = textOf(build, "EXTRA_ECONF");
  recordStep(build, "program", `${textOf(build, "ECONF_SOURCE") || "."}/configure`, [
    ...standard.map(plain),
    ...(build.eapi.econfReadsHelp ? [OPTIONS_FROM_HELP] : []),
    ...libdirOption(build, args).map(plain),
    ...args,
    ...(extra === "" ? [] : [/^[^\s"'\\$]+$/.test(extra) ? plain(extra) : UNKNOWN]),
  ]);
  return 0;
};

/** A helper that runs a program: it succeeds, or the build is over. */
export const runTool: Helper = (build, args, name) => {
  recordStep(build, "helper", name, args);
  print(build.shell, UNKNOWN);
  return build.eapi.helpersDie ? 0 : UNKNOWN_STATUS;
};

export const SOURCE_HELPERS: Readonly<Record<string, Helper>> = {
  unpack,
  eapply,
  eapply_user: eapplyUser,
  econf,
  get_libdir(build) {
    print(build.shell, plain(`${posix.normalize(libraryDirectoryOf(build) ?? "lib")}\n`));
    return 0;
  },
};
