import type { Span } from "../../base/source-file";
import { devmanualLink } from "../../pms/reference-links";
import type { Maintainer } from "../../repository/metadata-xml";
import { attributeOf, childrenNamed, type XmlElement } from "../../repository/xml";
import { indentationAt, insertAt, removeWord } from "../../changes/edits";
import type { Rule } from "../rule";
import { offer } from "../source/fixes";
import { changeTo, closestName, typoFinding } from "../suggestions";
import { removeElement } from "./xml/edits";
import { onPackageXml } from "./xml/subject";

const COMMON = { severity: "warning", checks: ["PackageMetadataXmlCheck"], isGentooOnly: true } as const;
const NEEDED_COMMENT = "<!-- maintainer-needed -->";

export const maintainerRules: readonly Rule[] = [
  {
    ...COMMON,
    code: "MaintainerNeeded",
    help:
      `metadata.xml has neither a maintainer nor the comment \`${NEEDED_COMMENT}\`, or it has both. Volunteers ` +
      "search for that comment to find packages that have no maintainer.",
    fixHelp: "Adds or removes the comment.",
    example: {
      path: "app-misc/widget/metadata.xml",
      wrong: "<pkgmetadata>\n</pkgmetadata>",
      right: "<pkgmetadata>\n\t<!-- maintainer-needed -->\n</pkgmetadata>",
    },
    reference: devmanualLink("ebuild-writing/misc-files/metadata", "maintainer-needed"),
    package: onPackageXml(function* ({ source: { text }, root, maintainers }) {
      const comment = /<!--\s*maintainer-needed\s*-->/.exec(text);
      if (comment && maintainers.length > 0) {
        const span = { pos: comment.index, end: comment.index + comment[0].length };
        const fixes = () => offer("Remove the comment", [removeWord(text, span)], true);
        yield { span, message: "The package has a maintainer. Remove this comment.", fixes };
      } else if (!comment && maintainers.length === 0) {
        const indent = root.children[0] ? indentationAt(text, root.children[0].pos) : "\t";
        const edits = root.contentSpan && [insertAt(root.contentSpan.pos, `\n${indent}${NEEDED_COMMENT}`)];
        yield {
          span: root.nameSpan,
          message: `The package has no maintainer. Add one, or the comment \`${NEEDED_COMMENT}\`.`,
          fixes: () => offer("Mark as maintainer-needed", edits ?? []),
        };
      }
    }),
  },
  {
    ...COMMON,
    code: "MaintainerWithoutProxy",
    help:
      "None of the package's maintainers has commit access. Add the developer or project that acts as their proxy, " +
      "so that someone sees the bug reports and can commit the changes.",
    example: {
      path: "app-misc/widget/metadata.xml",
      wrong: '<maintainer type="person" proxied="yes">\n\t<email>you@example.org</email>\n</maintainer>',
      right:
        '<maintainer type="person" proxied="yes">\n\t<email>you@example.org</email>\n</maintainer>\n' +
        '<maintainer type="project" proxied="proxy">\n\t<email>proxy-maint@gentoo.org</email>\n</maintainer>',
    },
    reference: devmanualLink("general-concepts/package-maintainers"),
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
    help:
      "metadata.xml lists a proxy, but no proxied maintainer for whom the proxy would commit. Remove the proxy when " +
      "the last proxied maintainer leaves.",
    fixHelp: "Removes the proxy.",
    example: {
      path: "app-misc/widget/metadata.xml",
      wrong: '<maintainer type="project" proxied="proxy">\n\t<email>proxy-maint@gentoo.org</email>\n</maintainer>',
      right:
        '<maintainer type="person" proxied="yes">\n\t<email>you@example.org</email>\n</maintainer>\n' +
        '<maintainer type="project" proxied="proxy">\n\t<email>proxy-maint@gentoo.org</email>\n</maintainer>',
    },
    reference: devmanualLink("general-concepts/package-maintainers"),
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
    help:
      'A maintainer has `type="project"`, but `metadata/projects.xml` lists no project with that address. Correct ' +
      'the address, or write `type="person"` if it belongs to a person.',
    fixHelp: "Corrects the spelling.",
    example: {
      path: "app-misc/widget/metadata.xml",
      given: {
        "metadata/projects.xml": "<projects>\n\t<project><email>widgets@example.org</email></project>\n</projects>",
      },
      wrong: '<maintainer type="project">\n\t<email>widget@example.org</email>\n</maintainer>',
      right: '<maintainer type="project">\n\t<email>widgets@example.org</email>\n</maintainer>',
    },
    reference: devmanualLink("ebuild-writing/misc-files/metadata", "projects-as-maintainers"),
    package: onPackageXml(function* ({ maintainers }, { repository }) {
      for (const { type, email, element } of maintainers) {
        if (type !== "project" || repository.projects().size === 0 || repository.projects().has(email)) continue;
        const meant = closestName(email, repository.projects().keys());
        const advice = ' For a human, write `type="person"`.';
        yield typoFinding(emailOf(element), `No project has the address \`${email}\`.`, meant, advice);
      }
    }),
  },
  {
    ...COMMON,
    code: "WrongMaintainerType",
    help:
      'A maintainer has `type="person"`, but `metadata/projects.xml` lists that address as a project. Write ' +
      '`type="project"`.',
    fixHelp: "Changes the type.",
    example: {
      path: "app-misc/widget/metadata.xml",
      given: {
        "metadata/projects.xml": "<projects>\n\t<project><email>widgets@example.org</email></project>\n</projects>",
      },
      wrong: '<maintainer type="person">\n\t<email>widgets@example.org</email>\n</maintainer>',
      right: '<maintainer type="project">\n\t<email>widgets@example.org</email>\n</maintainer>',
    },
    reference: devmanualLink("ebuild-writing/misc-files/metadata", "projects-as-maintainers"),
    package: onPackageXml(function* ({ maintainers }, { repository }) {
      for (const { type, email, element } of maintainers) {
        const span = attributeOf(element, "type")?.valueSpan;
        if (!span || type !== "person" || !repository.projects().has(email)) continue;
        const fixes = () => changeTo(span, "project", true);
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
