import type { Hover, Location } from "vscode-languageserver-types";
import { parseTemplate } from "../../jinja/parse";
import { usageOf } from "../../jinja/usage";
import { ebuildPathOf } from "../../autogen/preview/layers";
import { generatorOf } from "../../autogen/preview/surroundings";
import { parsePydepLabel, PYDEP_KINDS, pydepAtom } from "../../autogen/pydeps";
import { baseName, relativePath } from "../../base/paths";
import { touches } from "../../base/source-file";
import { locationIn, startOfFile } from "../ebuild/locations";
import type { CursorRequest } from "../language";
import { codeBlock, hoverAt, inlineCode, type Paragraphs } from "../markdown";
import { buildAt, templateWithVariables } from "./entry";
import { placeOf, type Place } from "./place";

const isPackageName = ({ path }: Place) => path.length === 3 && path[1] === "packages";
const isGeneratorLine = ({ path, key }: Place) => path.length === 1 && key.text === "generator";

export function hoverYaml(request: CursorRequest): Hover | undefined {
  const place = placeOf(request);
  const span = [place?.key, place?.value].find((part) => part?.text && touches(part, request.offset));
  if (!place || !span) return undefined;
  return hoverAt(request.source, span, span === place.key ? describeKey(request, place) : describeGenerator(place));
}

function describeGenerator(place: Place): Paragraphs {
  if (!isGeneratorLine(place)) return [];
  const { path, shared } = generatorOf(place.around, place.generator);
  return [shared?.help, path && inlineCode(path)];
}

function describeKey(request: CursorRequest, place: Place): Paragraphs {
  const { key, known, inner, path, around } = place;
  if (inner?.[0] === "pydeps") return path.at(-1) === "-" ? describePydep(key.text) : describeLabel(key.text);
  if (isPackageName(place)) {
    const build = buildAt(request, place);
    if (!build) return [];
    const isSample = build.pkginfo.get("version")?.source === "sample";
    const ebuild = inlineCode(relativePath(around.root, ebuildPathOf(build.root, build.pkginfo)));
    return [
      `Renders ${inlineCode(baseName(build.templatePath))} into ${ebuild}${isSample ? ", with the version that the generator finds" : ""}.`,
    ];
  }
  const help = known?.get(key.text)?.help;
  if (help || inner?.length !== 0) return [help];
  const { template, variables } = templateWithVariables(request, buildAt(request, place)) ?? {};
  return [template && variables?.includes(key.text) && `A variable of ${inlineCode(baseName(template.path))}.`];
}

function describePydep(item: string): Paragraphs {
  const atom = pydepAtom(item.replace(/^["']|["']$/g, ""));
  return [atom && codeBlock(atom)];
}

function describeLabel(text: string): Paragraphs {
  const label = parsePydepLabel(text);
  const variables = label?.kinds.flatMap((kind) => PYDEP_KINDS.get(kind)?.toUpperCase() ?? []) ?? [];
  if (!label || variables.length === 0) return [];
  const conditions = inlineCode(label.conditions.join(", "));
  const when =
    label.type === "use"
      ? `when the USE flag ${conditions} is on`
      : label.conditions.includes("all")
        ? "for every Python"
        : `for Python ${conditions}`;
  return [`Goes into ${variables.map(inlineCode).join(" and ")}, ${when}.`];
}

/** A generator's name leads to its file, a package or `template` to the template, and a key to its use there. */
export function defineYaml(request: CursorRequest): Location[] {
  const place = placeOf(request);
  if (!place) return [];
  const { key, path, inner, around, generator } = place;
  if (isGeneratorLine(place) || (path.length === 0 && key.text !== "")) {
    const found = generatorOf(around, generator).path;
    return found === undefined ? [] : [startOfFile(found)];
  }
  if (!isPackageName(place) && inner?.length !== 0) return [];
  const build = buildAt(request, place);
  const template = build?.templateText === undefined ? templateWithVariables(request, build)?.template : undefined;
  if (!template) return [];
  if (isPackageName(place) || key.text === "template") return [startOfFile(template.path)];
  const uses = usageOf(parseTemplate(template)).uses.filter(({ name, local }) => !local && name.name === key.text);
  return touches(key, request.offset) ? uses.map(({ name }) => locationIn(template, name)) : [];
}
