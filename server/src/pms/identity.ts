import { isPackageName, splitNameAndVersion } from "./names";
import type { Version } from "./version";

/** One version of one package. */
export interface PackageIdentity {
  readonly category: string;
  readonly name: string;
  /** `version.base` is PV, `version.text` is PVR and `version.revision` the digits after `-r`. */
  readonly version: Version;
}

const EXTENSION = ".ebuild";

/** Undefined unless the file is named `name-version.ebuild`. */
export function identityFromFileName(category: string, fileName: string): PackageIdentity | undefined {
  return fileName.endsWith(EXTENSION) ? identityOf(category, fileName.slice(0, -EXTENSION.length)) : undefined;
}

/** The category is the name of the folder two levels up. */
export function identityFromPath(path: string): PackageIdentity | undefined {
  const segments = path.split("/");
  return identityFromFileName(segments.at(-3) ?? "", segments.at(-1) ?? "");
}

/** Reads `category/name-version`. */
export function parseCpv(cpv: string): PackageIdentity | undefined {
  const slash = cpv.indexOf("/");
  return slash > 0 ? identityOf(cpv.slice(0, slash), cpv.slice(slash + 1)) : undefined;
}

/** `category/name-version`, with the revision if there is one. */
export function cpvOf({ category, name, version }: PackageIdentity): string {
  return `${category}/${name}-${version.text}`;
}

/** `category/name`, of an identity or an atom. */
export function qualifiedNameOf({ category, name }: Pick<PackageIdentity, "category" | "name">): string {
  return `${category}/${name}`;
}

/** The variables that the package manager derives from the ebuild's path. */
export function identityVariables({
  category,
  name,
  version,
}: PackageIdentity): Record<"CATEGORY" | "P" | "PN" | "PV" | "PR" | "PVR" | "PF", string> {
  return {
    CATEGORY: category,
    P: `${name}-${version.base}`,
    PN: name,
    PV: version.base,
    PR: `r${version.revision || "0"}`,
    PVR: version.text,
    PF: `${name}-${version.text}`,
  };
}

function identityOf(category: string, nameAndVersion: string): PackageIdentity | undefined {
  const parts = splitNameAndVersion(nameAndVersion);
  return parts && isPackageName(parts.name) ? { category, ...parts } : undefined;
}
