const RULE_SETTINGS = ["off", "error", "warning", "info", "hint"] as const;
export type RuleSetting = (typeof RULE_SETTINGS)[number];

/** The editor's `ebuild.*` settings. An empty string is "not set". */
export interface UserSettings {
  readonly masters: readonly string[];
  readonly root: string;
  readonly profile: string;
  readonly rules: Readonly<Record<string, RuleSetting>>;
  readonly inlayHints: boolean;
  readonly maintainer: { readonly name: string; readonly email: string };
  readonly distdir: string;
  readonly standIn: string;
  readonly pypi: { readonly indexUrl: string; readonly privateIndex: boolean };
  readonly autogen: {
    readonly kitFixups: string;
    readonly python: string;
    readonly timeoutSeconds: number;
    readonly standIn: string;
    readonly release: string;
  };
}

export interface Settings extends UserSettings {
  /** The editor's workspace folders. Relative paths in the other settings start from the first. */
  readonly folders: readonly string[];
  /** From `--master` or `initializationOptions.masters`: masters of every repository, whatever their name. */
  readonly forcedMasters: readonly string[];
  /** From `--index-url`: the Python index of every repository. */
  readonly forcedIndexUrl?: string;
}

export const DEFAULT_SETTINGS: Settings = { ...readSettings({}), folders: [], forcedMasters: [] };

/** Reads the `ebuild` section as any editor sends it. What is missing or of the wrong type takes its default. */
export function readSettings(json: unknown): UserSettings {
  const field = (...keys: readonly string[]): unknown => keys.reduce((value, key) => recordOf(value)[key], json);
  const text = (...keys: readonly string[]): string => {
    const value = field(...keys);
    return typeof value === "string" ? value.trim() : "";
  };
  const timeoutSeconds = field("autogen", "timeoutSeconds");
  return {
    masters: stringsOf(field("masters")),
    root: text("root") || "/",
    profile: text("profile"),
    rules: ruleSettingsOf(field("rules")),
    inlayHints: field("inlayHints") !== false,
    maintainer: { name: text("maintainer", "name"), email: text("maintainer", "email") },
    distdir: text("distdir"),
    standIn: text("standIn"),
    pypi: { indexUrl: text("pypi", "indexUrl"), privateIndex: field("pypi", "privateIndex") === true },
    autogen: {
      kitFixups: text("autogen", "kitFixups"),
      python: text("autogen", "python") || "python3",
      timeoutSeconds: typeof timeoutSeconds === "number" && timeoutSeconds >= 1 ? timeoutSeconds : 300,
      standIn: text("autogen", "standIn"),
      release: text("autogen", "release") || "next",
    },
  };
}

export function ruleSettingsOf(json: unknown): Record<string, RuleSetting> {
  const entries = Object.entries(recordOf(json));
  return Object.fromEntries(
    entries.filter((entry): entry is [string, RuleSetting] => RULE_SETTINGS.some((known) => known === entry[1])),
  );
}

/** The non-empty strings of an untyped array. */
export function stringsOf(json: unknown): string[] {
  return Array.isArray(json) ? json.filter((item): item is string => typeof item === "string" && item !== "") : [];
}

/** An untyped object's fields; anything else has none. */
export function recordOf(json: unknown): Readonly<Record<string, unknown>> {
  return typeof json === "object" && json !== null && !Array.isArray(json) ? (json as Record<string, unknown>) : {};
}
