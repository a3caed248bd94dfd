import type { Overrides } from "./request";

/**
 * How a generator is asked for. Its command on the command line, its questions in the editor and its list in
 * .ebuildkit.jsonc are all made from this. The client bundles it, so it must not lead to the analysis.
 */
export interface GeneratorForm {
  /** Its command on the command line, and its section of .ebuildkit.jsonc. */
  readonly name: string;
  readonly help: { readonly command: string; readonly name: string; readonly version: string };
  /** Without `ebuild.`. */
  readonly editorCommand: string;
  readonly namePrompt: string;
  /** The name in what was typed, which may be the URL of the project's page. */
  nameIn(text: string): string;
  /** Why no name can start like this. */
  problemOfName(name: string): string | undefined;
  /** The same for every spelling of one project's name. */
  normalizeName(name: string): string;
  /** Present if it also reads a project from a folder, which has one of `markers` in it. */
  readonly tree?: { readonly editorCommand: string; readonly markers: readonly string[]; readonly prompt: string };
  /** Present if the editor first asks which index to use. The answer is the option `key`, and may be any URL. */
  readonly indexQuestion?: {
    readonly key: string;
    readonly title: string;
    readonly choices: readonly { readonly label: string; readonly description?: string; readonly value?: string }[];
    readonly urlPrompt: string;
  };
  readonly generatesDependencies: boolean;
  readonly writesAutogens: boolean;
  /** The overrides that it has no use for. */
  readonly without?: readonly (keyof Overrides)[];
  readonly options: readonly FormOption[];
}

/** An option of one generator. */
export interface FormOption {
  /** In requests and in .ebuildkit.jsonc. It is the flag's name in camel case. */
  readonly key: string;
  /** Such as `--extras <names>`. */
  readonly flag: string;
  readonly help: string;
  readonly isList?: boolean;
  /** It is about one project, so `--track` records it. */
  readonly isOfProject?: boolean;
  /** How the editor offers it: as a box to tick where `ProjectChoices` has the key, or as an override if it takes a value. */
  readonly label?: string;
  readonly description?: string;
}

/** The options that every generator has. */
const OVERRIDE_OPTIONS: readonly (FormOption & { key: keyof Overrides })[] = [
  { key: "category", flag: "--category <name>", help: "the package's category", label: "Category" },
  { key: "pn", flag: "--pn <name>", help: "the package's name", label: "Package name (PN)" },
  { key: "pv", flag: "--pv <version>", help: "the ebuild's version", label: "Version (PV)" },
  {
    key: "keywords",
    flag: "--keywords <words>",
    help: "set KEYWORDS, such as '~amd64 ~arm64'",
    label: "KEYWORDS",
    isList: true,
  },
  { key: "license", flag: "--license <text>", help: "set LICENSE", label: "LICENSE" },
  { key: "homepage", flag: "--homepage <url>", help: "set HOMEPAGE", label: "HOMEPAGE" },
  { key: "description", flag: "--description <text>", help: "set DESCRIPTION", label: "DESCRIPTION" },
  {
    key: "srcUri",
    flag: "--src-uri <url>",
    help: "a source archive to use instead of the index's; {version} is upstream's version",
    label: "URL of the source archive",
  },
  {
    key: "maintainer",
    flag: "--maintainer <address>",
    help: "the maintainer in a new metadata.xml, as 'Name <address>' or an address",
    label: "Maintainer's e-mail address",
  },
  { key: "live", flag: "--live", help: "also write a 9999 ebuild", label: "Add a live 9999 ebuild" },
  {
    key: "gitUrl",
    flag: "--git-url <url>",
    help: "the live ebuild's repository, if the project names none",
    label: "Git repository of the live ebuild",
  },
];

export function optionsOf({ options, without = [] }: GeneratorForm): FormOption[] {
  const shared = OVERRIDE_OPTIONS.filter(({ key }) => !without.includes(key));
  return [...shared.map((option) => ({ ...option, isOfProject: true })), ...options];
}

export function takesValue({ flag }: FormOption): boolean {
  return flag.includes("<");
}

export function listIn(text: string): string[] {
  return text.split(/[\s,]+/).filter(Boolean);
}

/** From `Name <address>`, or an address alone. */
export function maintainerIn(text: string): NonNullable<Overrides["maintainer"]> {
  const [, name, email = text.trim()] = /^(.*)<(.*)>\s*$/.exec(text) ?? [];
  return { email, name: name?.trim() || undefined };
}
