import type { Span } from "../../base/source-file";
import type { Maintainer } from "../../repository/metadata-xml";
import { attributeOf, childrenNamed, type XmlElement } from "../../repository/xml";
import { indentationAt, insertAt, removeWord, replace } from "../../changes/edits";
import type { Rule } from "../rule";
import { changeTo, closestName, didYouMean } from "../suggestions";
import { removeElement } from "./xml/edits";
import { onPackageXml } from "./xml/subject";

const COMMON = { severity: "warning", checks: ["PackageMetadataXmlCheck"], isGentooOnly: true } as const;
const NEEDED_COMMENT = "<!-- maintainer-needed -->";

export const maintainerRules: readonly Rule[] = [
  {
    ...COMMON,
    code: "MaintainerNeeded",
    help: `A package has either a maintainer or the comment \`${NEEDED_COMMENT}\`, by which volunteers find it.`,
    fixHelp: "Adds or removes the comment.",
    package: onPackageXml(function* ({ source: { text }, root, maintainers }) {
      const comment = /<!--\s*maintainer-needed\s*-->/.exec(text);
      if (comment && maintainers.length > 0) {
        const span = { pos: comment.index, end: comment.index + comment[0].length };
        const fixes = () => [{ title: "Remove the comment", isSafe: true, edits: [removeWord(text, span)] }];
        yield { span, message: "The package has a maintainer. Remove this comment.", fixes };
      } else if (!comment && maintainers.length === 0) {
        const indent = root.children[0] ? indentationAt(text, root.children[0].pos) : "\t";
        const edits = root.contentSpan && [insertAt(root.contentSpan.pos, `\n${indent}${NEEDED_COMMENT}`)];
        yield {
          span: root.nameSpan,
          message: `The package has no maintainer. Add one, or the comment \`${NEEDED_COMMENT}\`.`,
          fixes: () => (edits ? [{ title: "Mark as maintainer-needed", isSafe: false, edits }] : []),
        };
      }
    }),
  },
  {
    ...COMMON,
    code: "MaintainerWithoutProxy",
    help: "A maintainer without commit access needs a developer or project beside them, to see the bugs and commit.",
    package: onPackageXml(function* ({ maintainers }) {
      const [first] = maintainers;
      if (!first || maintainers.some((maintainer) => roleOf(maintainer) !== "yes")) return;
      const message = 'No maintainer can commit. Add a developer or project with `proxied="proxy"`.';
      yield { span: emailOf(first.element), message };
    }),
  },
  {
    ...COMMON,
    code: "ProxyWithoutProxied",
    help: "A proxy is listed only while there is a proxied maintainer to commit for.",
    fixHelp: "Removes the proxy.",
    package: onPackageXml(({ source, maintainers }) =>
      maintainers
        .filter((maintainer) => roleOf(maintainer) === "proxy" && !maintainers.some((other) => roleOf(other) === "yes"))
        .map(({ element }) => ({
          span: emailOf(element),
          message: 'This proxy has nobody to commit for. Remove it, or mark a maintainer `proxied="yes"`.',
          fixes: () => [removeElement(source.text, element, false)],
        })),
    ),
  },
  {
    ...COMMON,
    code: "NonexistentProjectMaintainer",
    help: 'A maintainer with `type="project"` must be listed in `metadata/projects.xml`.',
    fixHelp: "Corrects the spelling.",
    package: onPackageXml(function* ({ maintainers }, { repository }) {
      for (const { type, email, element } of maintainers) {
        if (type !== "project" || repository.projects().size === 0 || repository.projects().has(email)) continue;
        const suggestion = closestName(email, repository.projects().keys());
        const span = emailOf(element);
        const advice = didYouMean(suggestion) || ' For a human, write `type="person"`.';
        yield {
          span,
          message: `No project has the address \`${email}\`.${advice}`,
          fixes: () => changeTo(span, suggestion),
        };
      }
    }),
  },
  {
    ...COMMON,
    code: "WrongMaintainerType",
    help: 'An address that `metadata/projects.xml` lists takes `type="project"`.',
    fixHelp: "Changes the type.",
    package: onPackageXml(function* ({ maintainers }, { repository }) {
      for (const { type, email, element } of maintainers) {
        const span = attributeOf(element, "type")?.valueSpan;
        if (!span || type !== "person" || !repository.projects().has(email)) continue;
        const fixes = () => [{ title: "Change to `project`", isSafe: true, edits: [replace(span, "project")] }];
        yield { span, message: `\`${email}\` is a project. Write \`type="project"\`.`, fixes };
      }
    }),
  },
];

/** The value of `proxied`, which the address implies where it is left out. */
function roleOf({ proxied, email }: Maintainer): string {
  return proxied ?? (email === "proxy-maint@gentoo.org" ? "proxy" : email.endsWith("@gentoo.org") ? "no" : "yes");
}

function emailOf(maintainer: XmlElement): Span {
  return childrenNamed(maintainer, "email")[0]?.textSpan ?? maintainer.nameSpan;
}
