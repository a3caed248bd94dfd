import { parsePipRequirementsLine, type EnvironmentMarker } from "pip-requirements-js";
import { normalizeName } from "./names";
import { parseSpecifier, satisfies, type Clause } from "./versions";

/** A PEP 508 requirement, with normalised names. */
export interface Requirement {
  readonly text: string;
  readonly name: string;
  readonly extras: readonly string[];
  readonly clauses: readonly Clause[];
  /** Set for `name @ URL`. */
  readonly url: string | undefined;
  readonly marker: EnvironmentMarker | undefined;
}

/** The Linux system that a marker is evaluated for. */
export interface Environment {
  /** Such as `3.12`. */
  readonly python: string;
  /** As `uname -m` prints it. */
  readonly machine: string | undefined;
  /** Empty for the project itself. */
  readonly extra: string;
}

/** The longest real ones, which list many platforms, have some 600 characters. */
const MAX_REQUIREMENT_LENGTH = 4096;

const MAX_MARKER_NESTING = 32;

/** Undefined for text that is no requirement. */
export function parseRequirement(line: string): Requirement | undefined {
  const text = line.trim();
  if (text.length > MAX_REQUIREMENT_LENGTH || text.split("(").length > MAX_MARKER_NESTING) return undefined;
  // The library's grammar lacks URLs with markers, `===`, a final comma and the old dotted marker names.
  const [, head = "", rest = ""] = /^([\w.-]*\s*(?:\[[^\]]*\])?)\s*(.*)$/s.exec(text) ?? [];
  const [, url] = /^@\s*(\S+?);?(?:\s|$)/.exec(rest) ?? [];
  const markerStart = rest.indexOf(";", url ? rest.indexOf(url) + url.length : 0);
  const clauses = url ? [] : parseSpecifier((markerStart < 0 ? rest : rest.slice(0, markerStart)).replace(/[()]/g, ""));
  const marker = (markerStart < 0 ? "" : rest.slice(markerStart))
    .replace(/\b(os|sys|platform)\.(?=[a-z])/g, "$1_")
    .replace(/\bpython_implementation\b/g, "platform_python_implementation");
  try {
    const parsed = clauses && parsePipRequirementsLine(head + marker);
    if (!clauses || parsed?.type !== "ProjectName") return undefined;
    const extras = (parsed.extras ?? []).map(normalizeName);
    return { text, name: normalizeName(parsed.name), extras, clauses, url, marker: parsed.environmentMarkerTree };
  } catch {
    return undefined;
  }
}

/** The extras that a requirement's marker names; much quicker than parsing it. */
export function extrasNamedIn(line: string): string[] {
  const matches = line.matchAll(/\bextra\s*==\s*["']([^"']*)["']|["']([^"']*)["']\s*==\s*extra\b/g);
  return [...matches].map((match) => normalizeName(match[1] ?? match[2] ?? ""));
}

/** `line` limited to where `condition` holds too. */
export function withCondition(line: string, condition: string): string {
  const semicolon = line.indexOf(";");
  if (semicolon < 0) return `${line} ; ${condition}`;
  return `${line.slice(0, semicolon)} ; (${line.slice(semicolon + 1).trim()}) and ${condition}`;
}

/** Undefined when it depends on what no ebuild can know, such as the kernel's release. */
export function holds(marker: EnvironmentMarker | undefined, environment: Environment): boolean | undefined {
  if (!marker) return true;
  if (marker.operator === "and" || marker.operator === "or") {
    const sides = [holds(marker.left, environment), holds(marker.right, environment)];
    const decisive = marker.operator === "or";
    return sides.includes(decisive) ? decisive : sides.includes(undefined) ? undefined : !decisive;
  }
  const operands = [marker.left, marker.right] as string[];
  const [left, right] = operands.map((operand) => valueOf(operand, environment));
  if (left === undefined || right === undefined) return undefined;
  if (operands.includes("extra")) return compareTexts(normalizeName(left), marker.operator, normalizeName(right));
  const clauses = /^\d/.test(left) ? parseSpecifier(marker.operator + right) : undefined;
  return clauses ? satisfies(left, clauses) : compareTexts(left, marker.operator, right);
}

function compareTexts(left: string, operator: string, right: string): boolean | undefined {
  if (operator === "in" || operator === "not in") return right.includes(left) === (operator === "in");
  return operator === "==" || operator === "===" ? left === right : operator === "!=" ? left !== right : undefined;
}

function valueOf(operand: string, { python, machine, extra }: Environment): string | undefined {
  if (/^["']/.test(operand)) return operand.slice(1, -1);
  const values: Record<string, string | undefined> = {
    python_version: python,
    // A distribution ships the latest patch level.
    python_full_version: `${python}.99`,
    implementation_version: `${python}.99`,
    implementation_name: "cpython",
    platform_python_implementation: "CPython",
    os_name: "posix",
    sys_platform: "linux",
    platform_system: "Linux",
    platform_machine: machine,
    extra,
  };
  return values[operand];
}

/** The lines of a list-like value or a requirements file, without comments and pip's options. */
export function listLines(text: string): string[] {
  return text
    .split("\n")
    .map((line) => (line.split(/(?:^|\s)(?:#|--)/)[0] ?? "").replace(/\\$/, "").trim())
    .filter((line) => line !== "" && !line.startsWith("-"));
}

/** The normalised name that a requirement starts with. */
export function nameIn(line: string): string {
  return normalizeName(/^[\w.-]*/.exec(line)?.[0] ?? "");
}
