import type { RemoteId } from "../repository/metadata-xml";

/** What the URL of a project's page tells of it. */
export interface ForgeProject {
  readonly remoteId: RemoteId;
  /** Words of SRC_URI for the tag `v${PV}`. */
  readonly archive: string;
  /** The folder in that archive. */
  readonly folder: string;
}

/** `packageName` is PN. Undefined for a page that is not on a known forge. */
export function forgeProjectAt(homepage: string, packageName: string): ForgeProject | undefined {
  const pattern = /^https:\/\/(github\.com|gitlab\.com|codeberg\.org)\/([\w.-]+)\/([\w.-]+?)(?:\.git)?\/?$/;
  const [, host, owner, project] = pattern.exec(homepage) ?? [];
  if (!host || !project) return undefined;
  const type = host.slice(0, host.indexOf("."));
  const remoteId = { type, id: `${owner}/${project}` };
  const base = `https://${host}/${remoteId.id}`;
  const name = project === packageName ? "${PN}" : project;
  if (type === "gitlab") {
    return { remoteId, archive: `${base}/-/archive/v\${PV}/${name}-v\${PV}.tar.bz2`, folder: `${name}-v\${PV}` };
  }
  if (type === "codeberg") {
    return {
      remoteId,
      archive: `${base}/archive/v\${PV}.tar.gz -> \${P}.tar.gz`,
      folder: project.toLowerCase() === packageName ? "${PN}" : project.toLowerCase(),
    };
  }
  return { remoteId, archive: `${base}/archive/refs/tags/v\${PV}.tar.gz -> \${P}.tar.gz`, folder: `${name}-\${PV}` };
}
