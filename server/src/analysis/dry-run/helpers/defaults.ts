import type { PhaseName } from "../../../pms/eapi";
import { evaluateText } from "../../../shell/interpreter/builtins/control";
import { runInSubshell } from "../../../shell/interpreter/scopes";
import type { Status } from "../../../shell/interpreter/state";
import { plain } from "../../../shell/interpreter/value";
import { die, type Build, type Helper } from "../build";
import { setDestination } from "./install";

const USUAL_DOCS = "README* ChangeLog AUTHORS NEWS TODO CHANGES THANKS BUGS FAQ CREDITS CHANGELOG";

/** Runs `command` on a variable that may be an array or a list of words, unless it is empty. */
function withListOf(name: string, command: string): string {
  return `if [[ \${${name}@a} == *a* ]]; then (( \${#${name}[@]} )) && ${command} "\${${name}[@]}"
    elif [[ -n \${${name}} ]]; then ${command} \${${name}}; fi`;
}

const installDocs = (options: string): string =>
  `if declare -p DOCS >/dev/null; then ${withListOf("DOCS", `dodoc${options}`)}; else [[ -s README ]] && dodoc ${USUAL_DOCS}; fi`;

const CONFIGURE = "[[ -x ${ECONF_SOURCE:-.}/configure ]] && econf";
const MAKE = "[[ -f Makefile ]] && emake";

/** The EAPI's own version of a phase. What depends on the sources, such as a makefile, comes out in doubt. */
function defaultScript({ eapi }: Build, phase: PhaseName): string {
  switch (phase) {
    case "src_unpack":
      return "[[ -n ${A} ]] && unpack ${A}";
    case "src_prepare":
      return eapi.userPatches
        ? `${withListOf("PATCHES", eapi.patchesAreOnlyFiles ? "eapply --" : "eapply")}; eapply_user`
        : "";
    case "src_configure":
      return CONFIGURE;
    case "src_compile":
      return eapi.defaultPhaseFunctions ? MAKE : `${CONFIGURE}; ${MAKE}`;
    case "src_test":
      return `${MAKE} check`;
    case "src_install":
      if (!eapi.defaultSrcInstall) return "";
      return `${MAKE} DESTDIR="\${D}" install; ${eapi.userPatches ? "einstalldocs" : installDocs("")}`;
    default:
      return "";
  }
}

function runScript(build: Build, script: string): Status {
  evaluateText(build.shell, plain(script));
  return 0;
}

export function runDefaultPhase(build: Build): Status {
  return runScript(build, defaultScript(build, build.phase));
}

export const runNamedDefault: Helper = (build, _args, name) =>
  name === `default_${build.phase}`
    ? runDefaultPhase(build)
    : die(build, "phase", `${name} can only be called in ${name.slice("default_".length)}.`);

export const DEFAULT_HELPERS: Readonly<Record<string, Helper>> = {
  default: runDefaultPhase,
  einstalldocs: (build) =>
    runInSubshell(build.shell, () => {
      setDestination(build, "docinto", plain(""));
      runScript(build, installDocs(" -r"));
      setDestination(build, "docinto", plain("html"));
      return runScript(build, withListOf("HTML_DOCS", "dodoc -r"));
    }),
};
