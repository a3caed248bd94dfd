import type { Analysis } from "../../analysis/model";
import { memoize } from "../../base/lazy";
import { baseName } from "../../base/paths";
import type { SourceFile, Span } from "../../base/source-file";
import { withoutCredentials } from "../../base/urls";
import { replace } from "../../changes/edits";
import type { UrlAnswer } from "../../host/url-probe";
import type { RemoteId } from "../../repository/metadata-xml";
import { pageOf } from "../../repository/remote-ids";
import { childrenNamed } from "../../repository/xml";
import { findingOn, restrictionsUnder, specOf } from "../evaluated/values";
import { onPackageXml, soundXmlOf } from "../package/xml/subject";
import type { Finding, Fix, Rule } from "../rule";

/** A URL that an ebuild or a metadata.xml names. */
export interface Mention {
  readonly url: string;
  /** Set when the URL is the page of one. */
  readonly remoteId?: RemoteId;
  finding(message: string): Finding;
  /** Writes `text` in place of the URL or the id. None unless the part that changes stands verbatim. */
  changeTo(text: string, isSafe: boolean): Fix[];
}

/** What came of the URLs of one file. */
export type Answers = ReadonlyMap<string, UrlAnswer>;

export const URL_CHECKS = ["FetchablesUrlCheck", "HomepageUrlCheck", "MetadataUrlCheck"];

/** Gentoo's own mirrors keep their files in hashed folders, and have them only after a push. */
const TRIED_URL = /^(https?:\/\/|mirror:\/\/(?!gentoo\/))/;
/** A server chooses where it redirects to, so only what means nothing to bash and XML is written. */
const PLAIN_TEXT = /^[\w:/.~%+=@,#?-]+$/;
const URL_ELEMENTS = ["changelog", "doc", "bugs-to"];
/** A package may list hundreds of modules, and the other sites have a page for any name. */
const UNTRIED_REMOTES = ["cpan-module", "google-code", "heptapod", "pear"];
/** These sites redirect a page that lacks its last slash. */
const SLASHED_REMOTES = ["gentoo", "osdn", "pypi", "sourceforge", "sourcehut"];

export const mentionsInEbuild = memoize((analysis: Analysis): Mention[] =>
  (analysis.evaluation.isComplete ? (["HOMEPAGE", "SRC_URI"] as const) : []).flatMap((variable) => {
    const { value, leaves } = specOf(analysis, variable);
    const unknownEnds = new Set(value.words.filter(({ isKnown }) => !isKnown).map(({ end }) => end));
    const isRestricted = (conditions: (typeof leaves)[number]["conditions"]) =>
      !specOf(analysis, "RESTRICT").isWhole || restrictionsUnder(analysis, conditions).has("fetch");
    return leaves.flatMap(({ node, conditions }): Mention[] => {
      if (node.type !== "uri" || !node.uri || !TRIED_URL.test(node.uri) || unknownEnds.has(node.end)) return [];
      const isDistfile = variable === "SRC_URI";
      if (isDistfile && !node.unrestricts && isRestricted(conditions)) return [];
      const url = node.uri;
      const whole = { pos: node.end - url.length, end: node.end };

      function changeTo(text: string, isSafe: boolean): Fix[] {
        // Under another name the file would lose its entry in the Manifest.
        if (isDistfile && !(node.type === "uri" && node.rename) && baseName(text) !== baseName(url)) return [];
        const kept = sharedEndingOf(url, text);
        const { span, isVerbatim } = value.originOf({ pos: whole.pos, end: whole.end - kept });
        // Text that other URLs are made from would change those too, and they have not been tried.
        const standsAlone = value.originOf(whole).isVerbatim && !/\$\{?HOMEPAGE/.test(analysis.source.text);
        return isVerbatim ? fixOf(span, text.slice(0, text.length - kept), text, isSafe && standsAlone) : [];
      }
      return [{ url, finding: (message) => findingOn(value, whole, message), changeTo }];
    });
  }),
);

export const mentionsInXml = memoize((source: SourceFile): Mention[] => {
  const xml = soundXmlOf(source);
  if (xml?.root.name !== "pkgmetadata") return [];
  const at = (span: Span | undefined): Omit<Mention, "url"> => ({
    finding: (message) => ({ span, message }),
    changeTo: (text, isSafe) => fixOf(span, text, text, isSafe),
  });
  const written = childrenNamed(xml.root, "upstream")
    .flatMap(({ children }) => children)
    .filter(({ name, text }) => URL_ELEMENTS.includes(name) && /^https?:\/\/\S+$/.test(text))
    .map(({ text, textSpan }) => ({ url: text, ...at(textSpan) }));
  const pages = xml.remoteIds.flatMap(({ type, id, element }) => {
    const page = UNTRIED_REMOTES.includes(type) ? undefined : pageOf({ type, id });
    const slash = SLASHED_REMOTES.includes(type) ? "/" : "";
    return page ? { url: page + slash, remoteId: { type, id }, ...at(element.textSpan) } : [];
  });
  return [...written, ...pages];
});

/** The hooks of a rule that reads what `tryUrls` has learnt. It asks nothing itself. */
export function onTriedUrls(
  find: (mention: Mention, answers: Answers) => Finding | undefined,
): Required<Pick<Rule, "ebuild" | "package">> {
  const findAll = (mentions: readonly Mention[], answers: Answers) =>
    mentions.flatMap((mention) => find(mention, answers) ?? []);
  const inXml = onPackageXml(({ source }, { workspace }) => {
    const answers = workspace.urlAnswers.get(source.path);
    return answers ? findAll(mentionsInXml(source), answers) : [];
  });
  return {
    ebuild(analysis) {
      const answers = analysis.workspace.urlAnswers.get(analysis.source.path);
      return answers ? findAll(mentionsInEbuild(analysis), answers) : [];
    },
    package: (context) => (context.workspace.urlAnswers.size > 0 ? inXml(context) : []),
  };
}

/** Where the URL has moved for good, with the fragment that a browser would carry over. */
export function newPlaceOf(url: string, answers: Answers): string | undefined {
  const answer = answers.get(url);
  const place = answer?.kind === "alive" ? answer.movedTo : undefined;
  return place && withoutCredentials(place.includes("#") ? place : place + (/#.*/.exec(url)?.[0] ?? ""));
}

/** For a message. */
export function quoted(url: string): string {
  return `\`${withoutCredentials(url).replaceAll("`", "%60")}\``;
}

function fixOf(span: Span | undefined, replacement: string, result: string, isSafe: boolean): Fix[] {
  if (!span || !PLAIN_TEXT.test(replacement)) return [];
  return [{ title: `Change to ${quoted(result)}`, isSafe, edits: [replace(span, replacement)] }];
}

/** Its length, which never takes in the protocol. */
function sharedEndingOf(left: string, right: string): number {
  const most = Math.min(left.length, right.length) - "http".length;
  let length = 0;
  while (length < most && left.at(-1 - length) === right.at(-1 - length)) length++;
  return length;
}
