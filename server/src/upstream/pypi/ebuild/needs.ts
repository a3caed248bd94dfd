import { normalizeName } from "../python/names";
import { extrasNamedIn, holds, parseRequirement, type Requirement } from "../python/requirements";
import type { Clause } from "../python/versions";
import { quoted, type Decision, type Note, type Place } from "../../drafting/notes";

export type Role = "runtime" | "build" | "test";

/** A requirement with its marker resolved for Linux. */
export interface Need extends Pick<Requirement, "name" | "extras" | "clauses"> {
  readonly role: Role;
  /** The Python versions that need it. */
  readonly pythons: readonly string[];
  /** USE conditions such as `amd64` or `!x86`, outermost first. */
  readonly conditions: readonly string[];
  /** The eclass depends on it, so the ebuild does not name it. It still limits PYTHON_COMPAT. */
  readonly isImplied?: boolean;
}

/** The project whose requirements are read. */
export interface Requirer {
  readonly name: string;
  readonly pythons: readonly string[];
  /** Its PEP 508 lines, with those of all its extras. */
  readonly requirements: readonly string[];
}

const MACHINES = {
  amd64: "x86_64",
  arm: "armv7l",
  arm64: "aarch64",
  loong: "loongarch64",
  ppc: "ppc",
  ppc64: "ppc64le",
  riscv: "riscv64",
  s390: "s390x",
  x86: "i686",
};

/** Its versions have nothing to do with those of the project that it installs. */
const PLACEHOLDER = "bs4";
/** Projects that are another one: renamed, prebuilt, slimmed or pinned for making wheels. */
const REPACKAGED: ReadonlyMap<string, string> = new Map([
  [PLACEHOLDER, "beautifulsoup4"],
  ["oldest-supported-numpy", "numpy"],
  ["psycopg2-binary", "psycopg2"],
  ["typer-slim", "typer"],
]);

export function placeOf(role: Role): Place {
  return role === "runtime" ? "RDEPEND" : "BDEPEND";
}

export function extrasOf(requirements: readonly string[]): string[] {
  return [...new Set(requirements.flatMap(extrasNamedIn))].filter(Boolean).sort();
}

/** Those of `lines` that apply to `extra` only, or with an empty `extra` always. */
export function needsIn(requirer: Requirer, lines: readonly string[], role: Role, extra = ""): Decision<Need[]> {
  const needs: Need[] = [];
  const notes: Note[] = [];
  const gap = (message: string): void => void notes.push({ place: placeOf(role), message });
  const visited = new Set([extra]);

  function read(line: string, wanted: string, pythons: readonly string[]): void {
    const requirement = parseRequirement(line);
    if (!requirement) return gap(`cannot read the requirement ${quoted(line)}`);
    const where = whereItHolds(requirement, wanted, pythons);
    if (where.pythons.length === 0) return;
    if (requirement.name === requirer.name) {
      // An extra may be made of other extras.
      for (const other of requirement.extras.filter((name) => !visited.has(name))) {
        visited.add(other);
        for (const own of ofExtra(requirer.requirements, other)) read(own, other, where.pythons);
      }
      return;
    }
    if (where.isUncertain) gap(`check whether ${quoted(line)} applies`);
    if (requirement.url) gap(`upstream takes ${requirement.name} from ${quoted(requirement.url)}; check the version`);
    const name = REPACKAGED.get(requirement.name) ?? requirement.name;
    const stated = requirement.name === PLACEHOLDER ? [] : requirement.clauses;
    const clauses = role === "runtime" ? stated : lowerBounds(stated);
    // The `toml` extra of build and test tools gave them a parser that Python now has.
    const extras = requirement.extras.filter((other) => role === "runtime" || other !== "toml");
    for (const conditions of where.arches) {
      needs.push({ name, extras, clauses, role, pythons: where.pythons, conditions });
    }
  }

  // A marker that names an extra may hold without one too, as in `a or extra == "x"`.
  const isAlways = (line: string): boolean => extrasNamedIn(line).length === 0 || /\bor\b/.test(line);
  for (const line of extra ? ofExtra(lines, extra) : lines.filter(isAlways)) read(line, extra, requirer.pythons);
  return { value: needs, notes };
}

function ofExtra(lines: readonly string[], extra: string): string[] {
  return lines.filter((line) => extrasNamedIn(line).includes(normalizeName(extra)));
}

/** Pins of build and test tools keep upstream's own builds repeatable; a distribution has one version of each. */
function lowerBounds(clauses: readonly Clause[]): Clause[] {
  return clauses.flatMap(({ operator, version }) =>
    /^[<!]/.test(operator) ? [] : { operator: operator === ">" ? ">" : ">=", version: version.replace(/\.\*$/, "") },
  );
}

function whereItHolds(
  { marker, text }: Requirement,
  extra: string,
  candidates: readonly string[],
): { pythons: string[]; arches: string[][]; isUncertain: boolean } {
  const arches = text.includes("machine") ? Object.entries(MACHINES) : [];
  const outcomesOn = (machine: string): (boolean | undefined)[] =>
    candidates.map((python) => holds(marker, { python, machine, extra }));
  const elsewhere = outcomesOn("other");
  const byArch = arches.map(([arch, machine]) => ({ arch, outcomes: outcomesOn(machine) }));
  const all = [elsewhere, ...byArch.map(({ outcomes }) => outcomes)];
  const applies = (outcomes: (boolean | undefined)[]): boolean => outcomes.some((outcome) => outcome !== false);
  const exceptions = byArch.filter(({ outcomes }) => applies(outcomes) !== applies(elsewhere)).map(({ arch }) => arch);
  return {
    pythons: candidates.filter((_, index) => all.some((outcomes) => outcomes[index] !== false)),
    arches: applies(elsewhere) ? [exceptions.map((arch) => `!${arch}`)] : exceptions.map((arch) => [arch]),
    isUncertain: all.flat().includes(undefined),
  };
}
