import { baseName } from "../../base/paths";
import type { Dict } from "../../jinja/values";
import type { RecordedBuild } from "../last-run";
import { templatePathOf } from "../lookup";
import { SOURCE_URI_NAMES, sourceUriOf } from "../render-ebuild";
import { describeValue, textAt } from "../values";
import { NOTHING_UNKNOWN, pkginfoOf, textIn, type Build, type Pkginfo, type Unknowns } from "./model";
import type { Surroundings } from "./surroundings";

type Recorded = RecordedBuild<Dict>;

/** Lays a run over the builds of an autogen.yaml. What has been edited since the run, as `before` shows, stays on top. */
export function withYamlRun(
  around: Surroundings,
  now: readonly Build[],
  before: readonly Build[],
  recorded: readonly Recorded[],
): Build[] {
  const pinOf = ({ pkginfo }: Build) =>
    pkginfo.get("version")?.source === "sample" ? undefined : textIn(pkginfo, "version");
  const unclaimed = new Set(recorded);
  const claims = new Map<string, { readonly build: Build; readonly results: Recorded[] }>();
  for (const build of [...before.filter(pinOf), ...before.filter((other) => !pinOf(other))]) {
    const pin = pinOf(build);
    const results = [...unclaimed].filter(
      ({ values }) =>
        textAt(values, "name") === textIn(build.pkginfo, "name") && (!pin || pin === textAt(values, "version")),
    );
    for (const result of results) unclaimed.delete(result);
    claims.set(build.id, { build, results });
  }
  const laid = now.flatMap((build) => {
    const claim = claims.get(build.id);
    if (!claim?.results.length || pinOf(claim.build) !== pinOf(build)) return [build];
    const edited = editedNames(claim.build, build);
    return claim.results.map((result, index): Build => {
      const pkginfo = new Map([
        ...build.pkginfo,
        ...[...recordedPkginfo(result)].filter(([name]) => !edited.has(name)),
      ]);
      const isSameTemplate = claim.build.templatePath === build.templatePath && !edited.has("template_text");
      const template = isSameTemplate && {
        templatePath: result.templatePath ?? build.templatePath,
        templateText: result.templateText,
      };
      return {
        ...build,
        ...template,
        id: index === 0 ? build.id : `${build.id}#${index}`,
        pkginfo,
        unknowns: NOTHING_UNKNOWN,
      };
    });
  });
  return [...laid, ...[...unclaimed].map((result) => recordedBuild(around, result, NOTHING_UNKNOWN))];
}

export function recordedBuild(
  { path, root }: Surroundings,
  result: Recorded,
  unknowns: Unknowns,
  base: Pkginfo = new Map(),
): Build {
  const { values, templateText, templatePath = templatePathOf(root, values) } = result;
  const id = [path, baseName(templatePath), textAt(values, "name"), textAt(values, "version")].join("#");
  return {
    id,
    autogenPath: path,
    root,
    templatePath,
    templateText,
    pkginfo: new Map([...base, ...recordedPkginfo(result)]),
    unknowns,
  };
}

function recordedPkginfo({ values }: Recorded): Pkginfo {
  const pkginfo = pkginfoOf(values, "run");
  // Left to follow `artifacts`, which a later layer may replace.
  const derived = sourceUriOf(values.get("artifacts") ?? null);
  for (const name of SOURCE_URI_NAMES) if (values.get(name) === derived) pkginfo.delete(name);
  return pkginfo;
}

function editedNames(before: Build, now: Build): Set<string> {
  const shown = ({ pkginfo }: Build, name: string) =>
    pkginfo.has(name) ? describeValue(pkginfo.get(name)?.value ?? null) : undefined;
  const names = before === now ? [] : [...before.pkginfo.keys(), ...now.pkginfo.keys()];
  return new Set(names.filter((name) => shown(before, name) !== shown(now, name)));
}
