import { wordPairs } from "../../base/text";

const pairs = (text: string): [string, string][] =>
  wordPairs(text).map(([spdx, gentoo = spdx]) => [spdx.toLowerCase(), gentoo]);

const GNU_VERSIONS = {
  GPL: ["1.0", "2.0", "3.0"],
  LGPL: ["2.0", "2.1", "3.0"],
  AGPL: ["3.0"],
  GFDL: ["1.1", "1.2", "1.3"],
};

const gnuNames = Object.entries(GNU_VERSIONS).flatMap(([family, versions]) =>
  versions.flatMap((version) => {
    const [spdx, gentoo] = [`${family}-${version}`, `${family.replace("GFDL", "FDL")}-${version.replace(".0", "")}`];
    return pairs(`${spdx}=${gentoo} ${spdx}-only=${gentoo} ${spdx}+=${gentoo}+ ${spdx}-or-later=${gentoo}+`);
  }),
);

/** Gentoo's name by lower-case SPDX identifier, for the licences that projects commonly use. */
export const GENTOO_LICENSES: ReadonlyMap<string, string> = new Map([
  ...gnuNames,
  ...pairs(`
    MIT MIT-0 MIT-CMU=HPND X11=MIT ISC 0BSD HPND Unlicense CC0-1.0 WTFPL=WTFPL-2 Beerware=BEER-WARE Zlib=ZLIB
    BSD-1-Clause=BSD-1 BSD-2-Clause=BSD-2 BSD-3-Clause=BSD BSD-4-Clause=BSD-4 BSD-3-Clause-Clear=Clear-BSD
    BSD-2-Clause-Patent=BSD-2-with-patent BSL-1.0=Boost-1.0 BlueOak-1.0.0 NCSA=UoI-NCSA PostgreSQL=POSTGRESQL
    Apache-1.1 Apache-2.0 MPL-1.1 MPL-2.0 EPL-1.0 EPL-2.0 EUPL-1.1 EUPL-1.2 CDDL-1.0=CDDL CDDL-1.1 CPL-1.0
    PSF-2.0=PSF-2 Python-2.0=PYTHON CNRI-Python=CNRI ZPL-2.1=ZPL Artistic-1.0=Artistic Artistic-2.0=Artistic-2
    AFL-2.1 AFL-3.0 ECL-2.0 OSL-2.1 UPL-1.0 MS-PL=Ms-PL W3C OFL-1.1 Unicode-3.0 Unicode-DFS-2016 OpenSSL=openssl
    CECILL-2.0=CeCILL-2 CECILL-B=CeCILL-B CECILL-C=CeCILL-C BUSL-1.1 SSPL-1.0=SSPL-1 Elastic-2.0
    bzip2-1.0.6=BZIP2 CDLA-Permissive-2.0 CC-PDDC=CC-PD IJG FTL ICU=icu Libpng=libpng curl MPL-1.0 OSL-3.0
    CC-BY-3.0 CC-BY-4.0 CC-BY-SA-3.0 CC-BY-SA-4.0 CC-BY-NC-4.0 CC-BY-NC-SA-4.0 CC-BY-ND-4.0
  `),
  ["apache-2.0 with llvm-exception", "Apache-2.0-with-LLVM-exceptions"],
  ["licenseref-public-domain", "public-domain"],
]);

/** Each matches a whole name, as `simplified` spells it. A name without a version, such as "BSD", is none of them. */
const INFORMAL_NAMES: readonly (readonly [RegExp, string])[] = [
  [/^(?:mit|expat|mit expat|mit x11)$/, "MIT"],
  [/^mit no attribution$/, "MIT-0"],
  [/^iscl?$/, "ISC"],
  [/^(?:apache|asl) ?2(?:\.0)?$/, "Apache-2.0"],
  [/^(?:bsd ?3(?: clause)?|3 clause bsd|(?:new|modified|revised) bsd|bsd new)$/, "BSD-3-Clause"],
  [/^(?:bsd ?2(?: clause)?|2 clause bsd|simplified bsd|freebsd)$/, "BSD-2-Clause"],
  [/^zero clause bsd$/, "0BSD"],
  [/^(?:mpl|mozilla public) ?(2|1\.1)(?:\.0)?$/, "MPL-$1"],
  [/^(?:epl|eclipse public) ?([12])(?:\.0)?$/, "EPL-$1"],
  [/^(?:eupl|european union public) ?(1\.[12])$/, "EUPL-$1"],
  [/^(?:agpl|(?:gnu )?affero (?:general public|gpl)|gnu agpl) ?(3)(?:\.0)?(\+?)$/, "AGPL-$1$2"],
  [/^(?:gnu )?(?:lgpl|(?:lesser|library) general public) ?(2\.1|[23])(?:\.0)?(\+?)$/, "LGPL-$1$2"],
  [/^(?:gnu )?(?:gpl|general public) ?([23])(?:\.0)?(\+?)$/, "GPL-$1$2"],
  [/^(?:psfl?|python foundation)(?: 2(?:\.0)?)?$/, "PSF-2.0"],
  [/^(?:zpl|zope public)(?: ?2\.1)?$/, "ZPL-2.1"],
  [/^unlicense$/, "Unlicense"],
  [/^cc0(?: 1\.0)?(?: universal)?(?: public domain dedication)?$/, "CC0-1.0"],
  [/^public domain$/, "LicenseRef-Public-Domain"],
  [/^boost(?: 1\.0)?$/, "BSL-1.0"],
  [/^zlib(?: libpng)?$/, "Zlib"],
  [/^historical permission notice and disclaimer$/, "HPND"],
  [/^university of illinois ncsa open source$/, "NCSA"],
  [/^universal permissive$/, "UPL-1.0"],
  [/^postgresql$/, "PostgreSQL"],
];

function simplified(name: string): string {
  return name
    .toLowerCase()
    .replace(/\b(?:the|licen[cs]ed?|software|version|only|under)\b|v(?=\d)/g, " ")
    .replace(/[^a-z0-9.+]+/g, " ")
    .replace(/ ?(?:or (?:any )?(?:later|newer)|\+)/, "+")
    .trim();
}

/** The SPDX identifier for a licence as people and classifiers name it. */
export function identifierOfName(name: string): string | undefined {
  for (const text of [name, name.replace(/\([^()]*\)/g, " ")].map(simplified)) {
    const [pattern, identifier] = INFORMAL_NAMES.find(([known]) => known.test(text)) ?? [];
    if (pattern && identifier) return text.replace(pattern, identifier).replace(/(?<=PL-\d)(?=\+?$)/, ".0");
  }
  return undefined;
}

/** Each licence by phrases that no later one in the list has. The GNU texts do not say whether later versions apply. */
const TEXTS: readonly (readonly [string, ...string[]])[] = [
  ["Apache-2.0", "apache license version 2 0"],
  ["MPL-2.0", "mozilla public license version 2 0"],
  ["Unlicense", "free and unencumbered software released into the public domain"],
  ["MIT", "permission is hereby granted free of charge", "shall be included in all copies or substantial portions"],
  ["ISC", "distribute this software for any purpose with or without fee", "this permission notice appear in all"],
  ["BSD-4-Clause", "redistribution and use in source and binary forms", "all advertising materials"],
  ["BSD-3-Clause", "redistribution and use in source and binary forms", "to endorse or promote products"],
  ["BSD-2-Clause", "redistribution and use in source and binary forms", "redistributions in binary form"],
];

/** Undefined unless the text holds exactly one licence that is known here. */
export function identifierOfText(text: string): string | undefined {
  const words = text.toLowerCase().replace(/[^a-z0-9]+/g, " ");
  const found = TEXTS.filter(([, ...phrases]) => phrases.every((phrase) => words.includes(phrase))).map(([id]) => id);
  const families = new Set(found.map((identifier) => identifier.split("-")[0]));
  const isGnu = found[0] !== "MPL-2.0" && words.includes("general public license");
  return families.size === 1 && !isGnu ? found[0] : undefined;
}

const GNU_NOTICE = new RegExp(
  String.raw`(?:terms of|under) (?:the )?(?:version (?<early>\d(?:\.\d)?) (?<earlyLater>or later )?of the )?(?:gnu )?` +
    String.raw`(?<family>(?:affero |lesser |library )?general public licen[cs]e|free documentation licen[cs]e|[al]?gpl)(?<rest>.{0,200})`,
);
const GNU_FAMILIES = [
  ["AGPL", /^a/],
  ["LGPL", /^l/],
  ["GFDL", /^f/],
  ["GPL", /^g/],
] as const;

/** The licence that a notice at the top of a file grants without quoting it. Undefined if it names no version. */
export function identifierOfNotice(text: string): string | undefined {
  const words = text.toLowerCase().replace(/[^a-z0-9.+]+/g, " ");
  const { early, earlyLater, family, rest = "" } = GNU_NOTICE.exec(words)?.groups ?? {};
  const sentence = rest.replace(/(?<!\bv|\binc)\.(?!\d).*/, "");
  const version = early ?? /(?:\bversion |\bv\.? ?|^v? ?)(\d(?:\.\d)?)(?!\d)/.exec(sentence)?.[1];
  const prefix = family && GNU_FAMILIES.find(([, start]) => start.test(family))?.[0];
  if (!prefix || !version) return /mozilla public license v\.? 2\.0/.test(words) ? "MPL-2.0" : undefined;
  const allowsLater = earlyLater ?? /\b(?:later|newer)\b|\d\+/.test(sentence);
  return `${prefix}-${version.padEnd(3, ".0")}-${allowsLater ? "or-later" : "only"}`;
}
