import type { Analysis } from "../../analysis/model";
import { memoize } from "../../base/lazy";
import { uniqueBy } from "../../base/lists";
import type { Span } from "../../base/source-file";
import { devmanualLink } from "../../pms/reference-links";
import { compareVersions } from "../../pms/version";
import type { RemoteId } from "../../repository/metadata-xml";
import { addRemoteIdEdits, writeMetadataXml } from "../../repository/metadata-xml-writer";
import { REMOTE_TYPES, remoteIdOf } from "../../repository/remote-ids";
import { childrenNamed } from "../../repository/xml";
import { specOf } from "../evaluated/values";
import type { Finding, Fix, PackageContext, Rule } from "../rule";
import { changeTo } from "../suggestions";
import { onPackageXml, soundXmlOf } from "./xml/subject";

export interface InferredRemoteId extends RemoteId {
  readonly path: string;
  readonly span: Span | undefined;
}

/** Patches and bundles of dependencies are often kept in a packager's own space. */
const NOT_UPSTREAM = /\.(patch|diff)$|-(crates|deps|vendor)\.tar/;

export const remoteIdRules: readonly Rule[] = [
  {
    code: "InvalidRemoteID",
    severity: "warning",
    checks: ["PackageMetadataXmlCheck"],
    help:
      "A `<remote-id>` in metadata.xml does not have the form that its site uses. It should hold the project's name " +
      "on that site, such as `owner/project` for GitHub, and not a URL.",
    fixHelp: "Takes the name out of a URL.",
    example: {
      path: "app-misc/widget/metadata.xml",
      wrong: '<upstream>\n\t<remote-id type="github">https://github.com/example/widget</remote-id>\n</upstream>',
      right: '<upstream>\n\t<remote-id type="github">example/widget</remote-id>\n</upstream>',
    },
    reference: devmanualLink("ebuild-writing/misc-files/metadata", "syntax"),
    package: onPackageXml(function* ({ remoteIds }) {
      for (const { type, id, element } of remoteIds) {
        const { pattern, form } = REMOTE_TYPES.get(type) ?? {};
        const span = element.textSpan;
        if (!span || !pattern || pattern.test(id)) continue;
        const trimmed = id.replace(/^(lp:|\/+)|(\.git|\/+)$/g, "");
        const suggestion = [remoteIdOf(id)?.id ?? "", trimmed].find((candidate) => pattern.test(candidate));
        yield { span, message: `A \`${type}\` id has the form \`${form}\`.`, fixes: () => changeTo(span, suggestion) };
      }
    }),
  },
  {
    code: "MissingRemoteId",
    severity: "info",
    checks: ["MissingRemoteIdCheck"],
    help:
      "HOMEPAGE or SRC_URI points to a site such as GitHub or PyPI, and metadata.xml has no `<remote-id>` for that " +
      "site. Tools use the element to find new releases.",
    fixHelp: "Adds the element.",
    example: {
      path: "app-misc/widget/metadata.xml",
      given: { "app-misc/widget/widget-1.0.ebuild": 'HOMEPAGE="https://github.com/example/widget"' },
      wrong: "<pkgmetadata>\n</pkgmetadata>",
      right:
        '<pkgmetadata>\n\t<upstream>\n\t\t<remote-id type="github">example/widget</remote-id>\n\t</upstream>\n' +
        "</pkgmetadata>",
    },
    reference: devmanualLink("ebuild-writing/misc-files/metadata", "syntax"),
    package: missingRemoteIds,
  },
];

/** How the downloads of GIT_CRATES start: these are other people's projects. */
function gitCrateUrlsOf({ evaluation }: Analysis): string[] {
  return (evaluation.variable("GIT_CRATES")?.items ?? []).flatMap(({ text }) => {
    const [url = "", commit = ""] = text.split(";");
    if (url.includes("%commit%")) return url.replaceAll("%commit%", commit);
    return ["archive", "-/archive"].map((route) => `${url.replace(/\/$/, "")}/${route}/${commit}`);
  });
}

const remoteIdsOfEbuild = memoize((ebuild: Analysis): InferredRemoteId[] => {
  const crateUrls = gitCrateUrlsOf(ebuild);
  const found = (["HOMEPAGE", "SRC_URI"] as const).flatMap((variable) => {
    const { value, leaves } = specOf(ebuild, variable);
    return leaves.flatMap(({ node, conditions }) => {
      if (node.type !== "uri" || !node.uri || conditions.length > 0 || NOT_UPSTREAM.test(node.uri)) return [];
      if (variable === "SRC_URI" && crateUrls.some((crate) => node.uri?.startsWith(crate))) return [];
      const url = node.uri.replace(/^mirror:\/\/([^/]+)/, (written, name: string) => {
        return ebuild.repository?.mirrors().get(name)?.[0]?.replace(/\/$/, "") ?? written;
      });
      const remoteId = remoteIdOf(url);
      return remoteId ? { ...remoteId, url, path: ebuild.source.path, span: value.originOf(node).span } : [];
    });
  });
  // The shortest URL is most likely the project's own.
  return found.sort((left, right) => left.url.length - right.url.length);
});

/** One for each site, from the newest version that has a URL there. */
export function inferRemoteIds(ebuilds: readonly Analysis[]): InferredRemoteId[] {
  const all = ebuilds
    .flatMap((ebuild) => (ebuild.identity ? { ebuild, version: ebuild.identity.version } : []))
    .sort((left, right) => compareVersions(right.version, left.version))
    .flatMap(({ ebuild }) => remoteIdsOfEbuild(ebuild));
  return uniqueBy(all, ({ type }) => type);
}

function missingRemoteIds({ metadataXml, ebuilds, directory, repository }: PackageContext): Finding[] {
  const xml = metadataXml && soundXmlOf(metadataXml);
  if (metadataXml ? xml?.root.name !== "pkgmetadata" : !repository.dialect.requiresMetadataXml) return [];
  const path = `${directory}/metadata.xml`;
  const missing = inferRemoteIds(ebuilds()).filter(
    ({ type }) => !xml?.remoteIds.some((written) => written.type === type),
  );
  return missing.map((remoteId) => {
    const element = `<remote-id type="${remoteId.type}">${remoteId.id}</remote-id>`;
    const change = (): Pick<Fix, "edits" | "operations"> =>
      xml
        ? { edits: addRemoteIdEdits(xml.source.text, remoteId) }
        : { operations: [{ kind: "create", path, text: writeMetadataXml({ remoteIds: [remoteId] }) }] };
    return {
      path,
      span: xml && (childrenNamed(xml.root, "upstream")[0] ?? xml.root).nameSpan,
      message: `metadata.xml lacks \`${element}\`. Add it if that is the project's own.`,
      related: remoteId.span ? [{ path: remoteId.path, span: remoteId.span, message: "The URL there" }] : [],
      fixes: () => [{ title: `Add the ${remoteId.type} remote-id \`${remoteId.id}\``, isSafe: false, ...change() }],
    };
  });
}
