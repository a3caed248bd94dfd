import { PHASE_LIFETIMES, type Lifetime } from "./eapi";
import { BUILD_COMMANDS, INSTALL_COMMANDS } from "./help/build-commands";
import { GENERAL_COMMANDS, PORTAGE_COMMANDS } from "./help/general-commands";
import type { CommandGroup } from "./help/table";
import type { Scope } from "./phases";
import { PMS_LINK } from "./reference-links";

export interface BuiltinCommand {
  readonly name: string;
  /** The arguments, as in `[-r] <file>...`. */
  readonly usage: string;
  /** Markdown. */
  readonly help: string;
  readonly link: string;
  readonly lifetime: Lifetime;
  /** With "global" only when the specification allows it there. The phases are those in which it has a use. */
  readonly scope: Scope;
  /** "portage" is outside the specification. */
  readonly origin: "pms" | "portage";
  /** What to write instead, once it is deprecated or banned. Markdown. */
  readonly replacement: string | undefined;
}

const DEFAULT_PHASE_FUNCTIONS: readonly CommandGroup[] = (
  ["pkg_nofetch", "src_unpack", "src_prepare", "src_configure", "src_compile", "src_test", "src_install"] as const
).map((phase) => ({
  link: PMS_LINK,
  scope: [phase],
  entries: {
    [`default_${phase}`]: [
      `Runs the package manager's own \`${phase}\`, whatever the eclasses export.`,
      { since: phase === "src_install" ? "4" : PHASE_LIFETIMES.src_prepare.since },
    ],
  },
}));

function commandsOf(groups: readonly CommandGroup[], origin: BuiltinCommand["origin"]): BuiltinCommand[] {
  return groups.flatMap((group) =>
    Object.entries(group.entries).map(([signature, [help, { scope, link, replacement, ...lifetime } = {}]]) => {
      const [name = "", ...usage] = signature.split(" ");
      const place = { scope: scope ?? group.scope, link: link ?? group.link };
      return { name, usage: usage.join(" "), help, lifetime, origin, replacement, ...place };
    }),
  );
}

export const COMMANDS: readonly BuiltinCommand[] = [
  ...commandsOf([...GENERAL_COMMANDS, ...BUILD_COMMANDS, ...INSTALL_COMMANDS, ...DEFAULT_PHASE_FUNCTIONS], "pms"),
  ...commandsOf(PORTAGE_COMMANDS, "portage"),
];

const commandsByName = new Map(COMMANDS.map((command) => [command.name, command]));

/** In any EAPI: pass its `lifetime` to `availabilityIn`. */
export function findCommand(name: string): BuiltinCommand | undefined {
  return commandsByName.get(name);
}

/** The built-ins whose first argument is one of the ebuild's own USE flags. */
export const FLAG_COMMANDS: readonly string[] = COMMANDS.filter(({ usage }) => /^(\[!\])?<flag>/.test(usage)).map(
  (command) => command.name,
);
