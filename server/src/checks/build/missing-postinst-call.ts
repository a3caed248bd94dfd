import { explorationOf } from "../../analysis/dry-run/explore";
import type { Step } from "../../analysis/dry-run/model";
import type { Analysis } from "../../analysis/model";
import { devmanualLink } from "../../pms/reference-links";
import { UNKNOWN_MARK } from "../../shell/unknown-mark";
import { addInherit } from "../edits/inherit";
import { listInCode } from "../evaluated/values";
import type { Finding, Rule } from "../rule";
import { offer } from "../source/fixes";
import { findingAt, isReported, TYPOS } from "./findings";
import { lostPhasesOf } from "./hidden-eclass-phase";
import { addToPhase } from "./phase-edits";

const PHASES = ["pkg_postinst", "pkg_postrm"];

/** Files that take effect only when the system is told of them. */
interface Registration {
  readonly path: RegExp;
  readonly eclass: string;
  readonly call: string;
  /** A command of such a name shows that the author has seen to it. */
  readonly signs: RegExp;
  readonly fault: string;
}

const REGISTRATIONS: readonly Registration[] = [
  {
    // The eclass asks pkg-config for udev's folder.
    path: new RegExp(`(/udev|${UNKNOWN_MARK})/rules\\.d/.`),
    eclass: "udev",
    call: "udev_reload",
    signs: /udev_reload|udevadm/,
    fault: "This installs a udev rule, and udev is not told.",
  },
  {
    path: /^\/usr\/share\/icons($|\/hicolor\b)/,
    eclass: "xdg-utils",
    call: "xdg_icon_cache_update",
    signs: /_icon_cache_update|update-icon-cache|(xdg|gnome2)_pkg_post/,
    fault: "This installs an icon, and the icon cache is left out of date.",
  },
];

interface Omission {
  readonly step: Step;
  readonly phases: readonly string[];
}

function omissionOf(analysis: Analysis, { path, signs }: Registration): Omission | undefined {
  const { syntax } = analysis;
  // A call under a condition may be one that the run passes by.
  const isWrittenIn = (phase: string) =>
    syntax.commands.some(({ name = "", inFunction }) => {
      const home = inFunction?.name ?? "";
      return signs.test(name) && (home === phase || !PHASES.includes(home));
    });
  for (const { installed, phases: started, isComplete } of explorationOf(analysis).runs) {
    const file = installed.find((each) => each.step.isCertain && each.kind !== "directory" && path.test(each.path));
    if (!file || !isComplete) continue;
    const phases = started
      .filter(({ name, hasUnseenCode }) => PHASES.includes(name) && !hasUnseenCode && !isWrittenIn(name))
      .filter(({ calledFunctions }) => ![...calledFunctions].some((name) => signs.test(name)))
      .map(({ name }) => name);
    if (phases.length > 0) return { step: file.step, phases };
  }
  return undefined;
}

function findingOn(analysis: Analysis, registration: Registration, { step, phases }: Omission): Finding {
  const { eclass, call, fault } = registration;
  const calls = () => phases.flatMap((phase) => addToPhase(analysis, phase, call, "start"));
  return {
    ...findingAt(analysis, step, `${fault} Call \`${call}\` in ${listInCode(phases)}.`),
    severity: phases.includes("pkg_postinst") ? "warning" : "hint",
    fixes: () => offer(`Call \`${call}\``, [...addInherit(analysis.syntax, eclass), ...calls()]),
  };
}

export const missingPostinstCall: Rule = {
  code: "MissingPostinstCall",
  severity: "warning",
  needs: "dry-run",
  help:
    "The ebuild installs a udev rule or a themed icon, but does not tell the system about it after the merge. Call " +
    "`udev_reload` or `xdg_icon_cache_update` in `pkg_postinst` and `pkg_postrm`. For icons, it is enough to " +
    "inherit xdg.eclass. If only `pkg_postrm` lacks the call, the finding is a hint. The rule sees only the files " +
    "that helpers install, and not those that a build system installs.",
  fixHelp: "Adds the calls, and inherits their eclass.",
  example: {
    wrong: "src_install() {\n\tinsinto /usr/share/icons/hicolor/scalable/apps\n\tdoins widget.svg\n}",
    right: "inherit xdg\n\nsrc_install() {\n\tinsinto /usr/share/icons/hicolor/scalable/apps\n\tdoins widget.svg\n}",
  },
  reference: devmanualLink("ebuild-writing/functions/pkg_postinst", "common-pkg_postinst-tasks"),
  *ebuild(analysis) {
    for (const registration of REGISTRATIONS) {
      const omission = omissionOf(analysis, registration);
      if (
        !omission ||
        !analysis.repository?.eclass(registration.eclass)?.source.text.includes(`${registration.call}()`)
      )
        continue;
      const isExplained = lostPhasesOf(analysis).some(({ phase }) => PHASES.includes(phase));
      if (!isExplained && !isReported(analysis, ...TYPOS)) yield findingOn(analysis, registration, omission);
    }
  },
};
