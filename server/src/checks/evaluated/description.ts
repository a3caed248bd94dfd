import type { Analysis, Computed } from "../../analysis/model";
import { qualifiedNameOf } from "../../pms/identity";
import { devmanualLink } from "../../pms/reference-links";
import { changeTo, closestName, didYouMean } from "../suggestions";
import type { Finding, Rule } from "../rule";
import { findingOn, hasNoUpstream, placeOfVariable, replaceWith, specOf, wholeValue } from "./values";

const LONGEST_DESCRIPTION = 80;
const SHORTEST_DESCRIPTION = 10;

export const WEB_PROTOCOLS = ["https", "http", "ftp"];

const badDescription: Rule = {
  code: "BadDescription",
  severity: "info",
  checks: ["DescriptionCheck"],
  help:
    "DESCRIPTION is missing, too short or too long, ends in punctuation, or only repeats the package's name. It is " +
    "the one line that search results show, so it should say what the package is in 10 to 80 characters. Put longer " +
    "text in metadata.xml.",
  fixHelp: "Removes the closing punctuation.",
  example: { wrong: 'DESCRIPTION="Widget"', right: 'DESCRIPTION="Draws buttons and menus in a terminal"' },
  reference: devmanualLink("ebuild-writing/common-mistakes", "description-and-homepage-wrong"),
  *ebuild(analysis) {
    const value = wholeValue(analysis, "DESCRIPTION");
    const finding = value && faultOfDescription(analysis, value);
    if (finding) yield finding;
  },
};

function faultOfDescription(analysis: Analysis, value: Computed): Finding | undefined {
  const text = value.words.map((word) => word.text).join(" ");
  const [first, last] = [value.words[0], value.words.at(-1)];
  if (!first || !last) {
    const message = "DESCRIPTION is missing. Say in one line what the package is.";
    return { span: placeOfVariable(analysis, "DESCRIPTION"), message };
  }
  const onAll = (message: string) => findingOn(value, { pos: first.pos, end: last.end }, message);
  const { identity } = analysis;
  const names = identity ? [identity.name, qualifiedNameOf(identity)] : [];
  if (/^based on.*eclass/i.test(text)) return onAll("This is an eclass's placeholder. Say what the package is.");
  if (names.some((name) => name.toLowerCase() === text.toLowerCase())) {
    return onAll("DESCRIPTION only repeats the package's name. Say what the package is.");
  }
  const length = [...text].length;
  if (/[.,:;]$/.test(text) && !/(\.\.|etc|co|inc|ltd)\.$/i.test(text)) {
    const message = `DESCRIPTION is not a sentence, so leave out the closing \`${text.at(-1)}\`.`;
    const isLastFault = /[\w)]\W$/.test(text) && length > SHORTEST_DESCRIPTION && length <= LONGEST_DESCRIPTION + 1;
    const fix = replaceWith("", isLastFault, "Remove the closing punctuation");
    return findingOn(value, { pos: last.end - 1, end: last.end }, message, fix);
  }
  if (length > LONGEST_DESCRIPTION) {
    return onAll(`DESCRIPTION has ${length} characters. Shorten it to ${LONGEST_DESCRIPTION} or fewer.`);
  }
  if (length >= SHORTEST_DESCRIPTION) return undefined;
  return onAll(
    `DESCRIPTION is too short to tell what the package is. Write ${SHORTEST_DESCRIPTION} characters or more.`,
  );
}

const badHomepage: Rule = {
  code: "BadHomepage",
  severity: "warning",
  checks: ["HomepageCheck"],
  help:
    "HOMEPAGE is missing, or holds something other than the project's own pages. Write each page as a full " +
    "`https://`, `http://` or `ftp://` URL. Virtuals and the packages of users and groups should have no HOMEPAGE.",
  fixHelp: "Adds or corrects the protocol.",
  example: { wrong: 'HOMEPAGE="example.org/widget"', right: 'HOMEPAGE="https://example.org/widget"' },
  reference: devmanualLink("ebuild-writing/variables", "ebuild-defined-variables"),
  *ebuild(analysis) {
    const { value, leaves, isWhole } = specOf(analysis, "HOMEPAGE");
    const onVariable = (message: string) => ({ span: placeOfVariable(analysis, "HOMEPAGE"), message });
    if (hasNoUpstream(analysis)) {
      if (isWhole && leaves.length > 0) yield onVariable("A virtual or an account has no home page. Remove HOMEPAGE.");
      return;
    }
    if (isWhole && leaves.length === 0) {
      yield onVariable(`HOMEPAGE is missing. If the project has none, use ${NO_HOMEPAGE}.`);
    }
    for (const { node } of leaves) {
      if (node.type !== "uri") continue;
      if (/^https:\/\/(www\.)?gentoo\.org\/*$/.test(node.text)) {
        yield findingOn(
          value,
          node,
          `Gentoo's front page says nothing of this package. Name its own, or ${NO_HOMEPAGE}.`,
        );
      } else if (node.uri === undefined) {
        const message = `\`${node.text}\` has no protocol. Write a full URL, starting with \`https://\`.`;
        yield findingOn(value, node, message, replaceWith(`https://${node.text}`, false));
      } else {
        const finding = badProtocolIn(value, node.pos, node.uri, WEB_PROTOCOLS);
        if (finding) yield finding;
      }
    }
  },
};

const NO_HOMEPAGE = "https://wiki.gentoo.org/wiki/No_homepage";

/** `offset` is where `uri` starts in the value. */
export function badProtocolIn(value: Computed, offset: number, uri: string, allowed: string[]): Finding | undefined {
  const protocol = uri.slice(0, uri.indexOf("://"));
  if (allowed.includes(protocol)) return undefined;
  const meant = closestName(protocol, allowed);
  const message = `The protocol \`${protocol}\` is not supported.${didYouMean(meant) || " Use https, http or ftp."}`;
  return findingOn(value, { pos: offset, end: offset + protocol.length }, message, (span) => changeTo(span, meant));
}

export const descriptionRules: readonly Rule[] = [badDescription, badHomepage];
