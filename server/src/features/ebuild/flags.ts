import type { Analysis, Place } from "../../analysis/model";
import { joinPath, parentOf } from "../../base/paths";
import { parseDependencySpec, SPEC_VARIABLES } from "../../pms/dependency-spec";
import { ownFlagsOf } from "../../pms/dependency-tree";
import { LATEST_EAPI } from "../../pms/eapi";
import { isUseFlagName } from "../../pms/names";
import { metadataXmlOf } from "../../repository/metadata-xml";
import { flagUseOf } from "./calls";
import type { PackageView } from "./packages";

/** A flag of IUSE, with what the eclasses added. */
export interface EffectiveFlag {
  readonly name: string;
  readonly isOnByDefault: boolean;
  /** The eclass that added it. */
  readonly eclass: string | undefined;
  /** Where the analysed file wrote it, or else inherited it. */
  readonly place: Place | undefined;
}

export interface DescribedFlag extends Place {
  readonly description: string;
  /** "local", "global" or the USE_EXPAND variable. */
  readonly kind: string;
}

export function effectiveFlags({ evaluation, source }: Analysis): EffectiveFlag[] {
  const iuse = evaluation.metadata.IUSE;
  return iuse.words
    .filter((word) => word.isKnown)
    .map((word) => {
      const { span, eclass } = iuse.originOf(word);
      const place = span && { path: source.path, span };
      return { name: word.text.replace(/^[+-]/, ""), isOnByDefault: word.text.startsWith("+"), eclass, place };
    });
}

/** Those that the computed metadata tests, the eclasses' share included. */
export function flagsInMetadata({ evaluation, eapi = LATEST_EAPI }: Analysis): string[] {
  const specs = SPEC_VARIABLES.map((key) => parseDependencySpec(evaluation.metadata[key].text, key, eapi));
  return specs.flatMap(({ nodes }) => ownFlagsOf(nodes)).map(({ flag }) => flag);
}

/** Those that the metadata or a command tests, declared or not. */
export function usedFlags(analysis: Analysis): string[] {
  const tested = analysis.syntax.recovered.commands.flatMap(({ name, args }) => {
    const flag = args[0]?.value.replace(/^!/, "") ?? "";
    return isUseFlagName(flag) && flagUseOf(analysis, name) ? [flag] : [];
  });
  return [...flagsInMetadata(analysis), ...tested];
}

/** Those in the metadata.xml beside an ebuild. */
export function localFlags({ workspace }: PackageView, ebuildPath: string | undefined): Map<string, DescribedFlag> {
  if (ebuildPath === undefined) return new Map();
  const path = joinPath(parentOf(ebuildPath), "metadata.xml");
  const source = workspace.readSource(path);
  const written = source ? metadataXmlOf(source).flags.toReversed() : [];
  const flags = [...written, ...written.filter(({ language }) => language === "en")];
  return new Map(
    flags.map(({ name, nameSpan, description }) => [name, { description, kind: "local", path, span: nameSpan }]),
  );
}

export function findFlagDescription(
  { repository }: PackageView,
  local: ReadonlyMap<string, DescribedFlag>,
  name: string,
): DescribedFlag | undefined {
  const shared = repository?.globalFlags().get(name) ?? repository?.expandFlags().get(name);
  return local.get(name) ?? (shared && { ...shared, kind: shared.group ?? "global" });
}
