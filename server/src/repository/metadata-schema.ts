import { isCategoryName, isPackageName, isSlotName, isUseFlagName } from "../pms/names";
import { REMOTE_TYPES } from "./remote-ids";

export interface TextForm {
  /** Completes "It must be …". */
  readonly description: string;
  accepts(text: string): boolean;
}

export interface AttributeSchema {
  readonly help: string;
  readonly isRequired?: boolean;
  readonly default?: string;
  /** Every value that it may have, with its meaning. */
  readonly values?: ReadonlyMap<string, string>;
  readonly form?: TextForm;
}

/** An element of metadata.xml, as GLEP 68 defines it. */
export interface ElementSchema {
  readonly help: string;
  readonly attributes?: Readonly<Record<string, AttributeSchema>>;
  readonly children?: Readonly<Record<string, ElementSchema>>;
  /** Undefined where no text may stand. */
  readonly text?: TextForm;
  readonly isRequired?: boolean;
  /** What must differ between two under one parent: `@attribute`, `child`, or `.` for the text. Empty: only one. */
  readonly uniqueBy?: readonly string[];
}

const matching = (pattern: RegExp, description: string): TextForm => ({
  description,
  accepts: (text) => pattern.test(text),
});
const meanings = (values: Record<string, string>): Map<string, string> => new Map(Object.entries(values));

const PROSE: TextForm = { description: "text", accepts: () => true };
const EMAIL = matching(/^[^@]+@[^.]+\..+$/, "an address such as `name@example.org`");
const LINK = matching(
  /^(mailto:[^@]+@.+|(ftp|https?):\/\/\S+)$/,
  "an `https://`, `http://`, `ftp://` or `mailto:` URL",
);

const lang: AttributeSchema = {
  help: "The language of the text. Give the English one first.",
  default: "en",
  form: matching(/^[A-Za-z]{1,8}(-[A-Za-z0-9]{1,8})*$/, "a language tag such as `de` or `pt-BR`"),
};

const restrict: AttributeSchema = {
  help: "Limits this to some versions of the package, such as `&gt;=app-misc/widget-2`.",
  default: "",
  form: matching(/^([<>=~].+)?$/, "an atom with an operator and a version, such as `&gt;=app-misc/widget-2`"),
};

const REFERENCES: Readonly<Record<string, ElementSchema>> = {
  pkg: {
    help: "A link to a package, as `category/name`.",
    text: {
      description: "`category/name`, without a version or slot",
      accepts(text) {
        const [category = "", name = "", ...rest] = text.split("/");
        return isCategoryName(category) && isPackageName(name) && rest.length === 0;
      },
    },
  },
  cat: { help: "A link to a category.", text: { description: "the name of a category", accepts: isCategoryName } },
};

const maintainer: ElementSchema = {
  help: "A person or project that looks after the ebuilds. Bugs are assigned to the first.",
  uniqueBy: ["email", "@restrict"],
  attributes: {
    type: {
      help: "Who is behind the address.",
      isRequired: true,
      values: meanings({ person: "One human", project: "A Gentoo project, listed in projects.xml" }),
    },
    proxied: {
      help: "The maintainer's part in proxied maintenance.",
      values: meanings({
        yes: "Maintains it without commit access",
        proxy: "Commits for the proxied maintainers",
        no: "Maintains it and commits",
      }),
    },
    restrict,
  },
  children: {
    email: { help: "The address that is known to the bug tracker.", text: EMAIL, isRequired: true, uniqueBy: [] },
    name: { help: "The name of the person or project.", text: PROSE, uniqueBy: [] },
    description: { help: "A note on this maintainer's role.", text: PROSE, attributes: { lang }, uniqueBy: ["@lang"] },
  },
};

const upstream: ElementSchema = {
  help: "Where the software comes from.",
  uniqueBy: [],
  children: {
    "remote-id": {
      help: "The project's name on a site. Tools use it to look for new releases.",
      text: PROSE,
      uniqueBy: ["@type", "."],
      attributes: {
        type: {
          help: "The site.",
          isRequired: true,
          values: new Map([...REMOTE_TYPES].map(([type, { site, form }]) => [type, `On ${site}, as \`${form}\``])),
        },
      },
    },
    "bugs-to": { help: "Upstream's bug tracker, or a `mailto:` URL for reports.", text: LINK, uniqueBy: [] },
    changelog: { help: "Upstream's change log, at a URL without a version.", text: LINK, uniqueBy: [] },
    doc: { help: "Upstream's own documentation.", text: LINK, attributes: { lang }, uniqueBy: ["@lang"] },
    maintainer: {
      help: "An author of the software itself.",
      uniqueBy: ["name"],
      attributes: {
        status: {
          help: "Whether they still work on it.",
          values: meanings({ active: "Works on it", inactive: "Has left it", unknown: "Not known" }),
        },
      },
      children: {
        name: { help: "The author's name.", text: PROSE, isRequired: true, uniqueBy: [] },
        email: { help: "The author's address.", text: EMAIL, uniqueBy: [] },
      },
    },
  },
};

const use: ElementSchema = {
  help: "Describes the flags that profiles/use.desc lacks, or that mean something more exact here.",
  attributes: { lang },
  uniqueBy: ["@lang"],
  children: {
    flag: {
      help: "What enabling one USE flag does.",
      text: PROSE,
      children: REFERENCES,
      uniqueBy: ["@name", "@restrict"],
      attributes: {
        name: {
          help: "The flag, as in IUSE but without `+` or `-`.",
          isRequired: true,
          form: { description: "the name of a USE flag, without `+` or `-` before it", accepts: isUseFlagName },
        },
        restrict,
      },
    },
  },
};

const slots: ElementSchema = {
  help: "Explains the package's slots and sub-slots to those who depend on it.",
  attributes: { lang },
  uniqueBy: ["@lang"],
  children: {
    slot: {
      help: "What one slot is for.",
      text: PROSE,
      uniqueBy: ["@name"],
      attributes: {
        name: {
          help: "The slot, or `*` for all.",
          isRequired: true,
          form: { description: "the name of a slot, or `*`", accepts: (text) => text === "*" || isSlotName(text) },
        },
      },
    },
    subslots: { help: "What a change of sub-slot means, such as a new soname.", text: PROSE, uniqueBy: [] },
  },
};

const marker = (help: string): ElementSchema => ({ help, attributes: { restrict }, uniqueBy: ["@restrict"] });

const longDescription = (help: string, attributes: Record<string, AttributeSchema>): ElementSchema => ({
  help,
  attributes,
  text: PROSE,
  children: REFERENCES,
  uniqueBy: Object.keys(attributes).map((name) => `@${name}`),
});

export const ROOT_SCHEMAS = {
  pkgmetadata: {
    help: "What is true of every version of a package.",
    children: {
      maintainer,
      longdescription: longDescription("More on the package than DESCRIPTION can hold.", { lang, restrict }),
      use,
      upstream,
      slots,
      "stabilize-allarches": marker("A test on one architecture is enough to make it stable on all."),
      "straight-to-stable": marker("New versions may be committed with stable keywords."),
    },
  },
  catmetadata: {
    help: "Describes a category.",
    children: { longdescription: longDescription("Which packages belong in the category.", { lang }) },
  },
} as const satisfies Record<string, ElementSchema>;

export type RootName = keyof typeof ROOT_SCHEMAS;

/** A table's entry for a name that comes from the file, such as `constructor`. */
export function entryOf<Entry>(table: Readonly<Record<string, Entry>> | undefined, name: string): Entry | undefined {
  return table && Object.hasOwn(table, name) ? table[name] : undefined;
}
