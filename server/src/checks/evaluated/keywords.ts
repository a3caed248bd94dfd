import type { Analysis } from "../../analysis/model";
import { replace } from "../../changes/edits";
import { archOf, compareKeywords } from "../../pms/keywords";
import { devmanualLink } from "../../pms/reference-links";
import type { Fix, Rule } from "../rule";
import { completeRepository, findingOn, removal, unknownName, whereVerbatim, wholeValue } from "./values";

const checks = ["KeywordsCheck"];

const keywordsOf = (analysis: Analysis) => analysis.evaluation.metadata.KEYWORDS;
const knownKeywords = (analysis: Analysis) => keywordsOf(analysis).words.filter(({ isKnown }) => isKnown);

const badKeywords: Rule = {
  code: "BadKeywords",
  severity: "warning",
  checks,
  help:
    "KEYWORDS holds only `-*`, which says that the package works on no architecture. List the architectures on " +
    "which it does work after the `-*`. If the package is merely untested, leave KEYWORDS out.",
  example: { wrong: 'KEYWORDS="-*"', right: 'KEYWORDS="-* ~amd64"' },
  reference: devmanualLink("keywording/concepts"),
  *ebuild(analysis) {
    const value = wholeValue(analysis, "KEYWORDS");
    const [only, second] = value?.words ?? [];
    if (!value || only?.text !== "-*" || second) return;
    yield findingOn(value, only, "`-*` alone rules out every architecture. Add those that work, or drop KEYWORDS.");
  },
};

const unknownKeywords: Rule = {
  code: "UnknownKeywords",
  severity: "error",
  checks,
  help:
    "A keyword names an architecture that is not in `profiles/arch.list`. A keyword is the bare name of an " +
    "architecture for stable, the name after `~` for testing, or the name after `-` where the package is known not " +
    "to work.",
  fixHelp: "Uses the architecture with the most similar name, or removes the keyword.",
  example: { wrong: 'KEYWORDS="~x86_64"', right: 'KEYWORDS="~amd64"' },
  reference: devmanualLink("keywording/concepts"),
  *ebuild(analysis) {
    const repository = completeRepository(analysis);
    const arches = repository?.arches();
    if (!repository || !arches?.size) return;
    for (const word of knownKeywords(analysis)) {
      const arch = archOf(word.text);
      const isWildcard = word.text === "-*" || (arch === "*" && !repository.isGentoo);
      if (arches.has(arch) || isWildcard || repository.dialect.extraKeywords.includes(arch)) continue;
      const value = keywordsOf(analysis);
      const part = arch ? { pos: word.end - arch.length, end: word.end } : word;
      const finding = unknownName(value, part, `\`${arch || word.text}\` is not in profiles/arch.list.`, arches);
      const removals = () => whereVerbatim(value, word, removal(analysis, false));
      yield { ...finding, fixes: () => [...(finding.fixes?.() ?? []), ...removals()] };
    }
  },
};

const overlappingKeywords: Rule = {
  code: "OverlappingKeywords",
  severity: "info",
  checks,
  tag: "unnecessary",
  help:
    "KEYWORDS lists an architecture both as stable and as testing. An ebuild can only be one or the other, so keep " +
    "either `arch` or `~arch`.",
  fixHelp: "Removes the testing keyword.",
  example: { wrong: 'KEYWORDS="amd64 ~amd64"', right: 'KEYWORDS="amd64"' },
  reference: devmanualLink("keywording/concepts"),
  *ebuild(analysis) {
    const words = knownKeywords(analysis);
    const texts = new Set(words.map(({ text }) => text));
    for (const word of words) {
      const arch = word.text.slice(1);
      if (!word.text.startsWith("~") || !texts.has(arch)) continue;
      const message = `\`${arch}\` is listed as stable too. Keep one of the two.`;
      yield findingOn(keywordsOf(analysis), word, message, removal(analysis, false));
    }
  },
};

const duplicateKeywords: Rule = {
  code: "DuplicateKeywords",
  severity: "info",
  checks,
  tag: "unnecessary",
  help: "KEYWORDS lists the same keyword twice. Remove the second one.",
  fixHelp: "Removes the repetition.",
  example: { wrong: 'KEYWORDS="~amd64 ~amd64 ~x86"', right: 'KEYWORDS="~amd64 ~x86"' },
  reference: devmanualLink("keywording/concepts"),
  *ebuild(analysis) {
    const seen = new Set<string>();
    for (const word of knownKeywords(analysis)) {
      const message = `\`${word.text}\` is listed already. Remove this one.`;
      if (seen.has(word.text)) yield findingOn(keywordsOf(analysis), word, message, removal(analysis, true));
      seen.add(word.text);
    }
  },
};

const unsortedKeywords: Rule = {
  code: "UnsortedKeywords",
  severity: "info",
  checks,
  help:
    "KEYWORDS is not in the usual order. Sort the keywords alphabetically by architecture, ignoring any `~` or `-`. " +
    "Put `-*` first. Keywords that name an operating system, such as `~arm64-macos`, go last and are sorted by that " +
    "system.",
  fixHelp: "Sorts the keywords.",
  example: { wrong: 'KEYWORDS="~x86 ~amd64"', right: 'KEYWORDS="~amd64 ~x86"' },
  *ebuild(analysis) {
    const value = keywordsOf(analysis);
    const words = knownKeywords(analysis);
    const sorted = words.toSorted((left, right) => compareKeywords(left.text, right.text));
    const moves = words.flatMap((word, index) => {
      const wanted = sorted[index] ?? word;
      return wanted === word ? [] : { word, text: wanted.text };
    });
    const [first, last] = [moves[0], moves.at(-1)];
    if (!first || !last) return;
    const fixes = (): Fix[] => {
      const edits = moves.flatMap(({ word, text }) => whereVerbatim(value, word, (span) => [replace(span, text)]));
      return edits.length === moves.length ? [{ title: "Sort the keywords", isSafe: true, edits }] : [];
    };
    const message = `The keywords are out of order: \`${first.text}\` goes before \`${first.word.text}\`.`;
    yield { ...findingOn(value, { pos: first.word.pos, end: last.word.end }, message), fixes };
  },
};

export const keywordRules: readonly Rule[] = [
  badKeywords,
  unknownKeywords,
  overlappingKeywords,
  duplicateKeywords,
  unsortedKeywords,
];
