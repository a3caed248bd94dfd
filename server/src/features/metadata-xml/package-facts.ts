import { analyse } from "../../analysis/analyse";
import type { Analysis } from "../../analysis/model";
import { packageContextOf } from "../../checks/contexts";
import { parentOf } from "../../base/paths";
import { sourceFromText } from "../../base/source-file";
import { metadataXmlOf } from "../../repository/metadata-xml";
import { effectiveFlags, type EffectiveFlag } from "../ebuild/flags";
import type { DocumentRequest } from "../language";

export function ebuildsBeside({ workspace, source }: DocumentRequest): readonly Analysis[] {
  return packageContextOf(workspace, parentOf(source.path))?.ebuilds() ?? [];
}

/** An empty ebuild in the file's folder, through which packages are looked up as an ebuild would. */
export function viewpointOf({ workspace, source }: DocumentRequest): Analysis {
  return analyse(workspace, sourceFromText(`${parentOf(source.path)}/.ebuild`, ""));
}

/** Each ebuild that has the flag in IUSE. */
export function declarationsOf(request: DocumentRequest, name: string): { ebuild: Analysis; flag: EffectiveFlag }[] {
  return ebuildsBeside(request).flatMap((ebuild) => {
    const flag = effectiveFlags(ebuild).find((candidate) => candidate.name === name);
    return flag ? { ebuild, flag } : [];
  });
}

/** The flags that the ebuilds write and the file does not describe; first those that nothing describes. */
export function undescribedFlags(request: DocumentRequest): { name: string; isGlobal: boolean }[] {
  const repository = request.workspace.repositoryOf(request.source.path);
  const described = new Set(metadataXmlOf(request.source).flags.map(({ name }) => name));
  const names = new Set(ebuildsBeside(request).flatMap((ebuild) => effectiveFlags(ebuild).map(({ name }) => name)));
  return [...names]
    .filter((name) => !described.has(name) && !repository?.expandFlags().has(name))
    .map((name) => ({ name, isGlobal: repository?.globalFlags().has(name) ?? false }))
    .sort((left, right) => Number(left.isGlobal) - Number(right.isGlobal));
}
