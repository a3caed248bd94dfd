import type { Dict, Value } from "../../jinja/values";
import { artifact } from "../values";
import { emptyShape, type Shape } from "./shapes";

export const SAMPLE_VERSION = "1.2.3";
export const SAMPLE_SHA = "0123456789abcdef0123456789abcdef01234567";
export const SAMPLE_DESCRIPTION = "Sample description";
export const SAMPLE_LICENSE = "MIT";
export const SAMPLE_CRATES = "sample-1.0.0\n";
export const SAMPLE_GOSUM = '\t"example.org/sample v1.0.0/go.mod"\n';

const MAX_SAMPLE_ITEMS = 50;

export interface SampledPackage {
  readonly name: string;
  readonly version: string;
}

/** The first pattern that matches a variable's name gives its text. */
const TEXTS: readonly (readonly [RegExp, (sampled: SampledPackage) => string])[] = [
  [/^eapi$/, () => "7"],
  [/(^|_)(sha\d*|commit|hash)(_|$)/, () => SAMPLE_SHA],
  [/major|^(sub)?slot$|^soname$|(^|_)(abi|rev|revision)$/, ({ version }) => /\d+/.exec(version)?.[0] ?? "1"],
  [/(version|ver)(_|$)/, ({ version }) => version],
  [/(^|_)tag(_|$)/, ({ version }) => `v${version}`],
  [/^homepage$|(^|_)ur[il]s?(_|$)/, ({ name }) => `https://example.org/${name}`],
  [/^desc(ription)?$/, () => SAMPLE_DESCRIPTION],
  [/^licen[sc]e$/, () => SAMPLE_LICENSE],
  [/^keywords$/, () => "*"],
  [/^arch(es)?$/, () => "amd64"],
  [/^python_compat$/, () => "python3+"],
  [/^crates$/, () => SAMPLE_CRATES],
  [/^gosum$/, () => SAMPLE_GOSUM],
  [/^patch(es)?$/, () => "sample.patch"],
  [/depend|(^|_)p?deps?$/, () => "dev-libs/sample"],
  [/(^|_)(repo|name)$/, ({ name }) => name],
  [/(^|_)user$/, () => "example"],
];

/** A plausible value for a variable, which the template can use as it means to. */
export function sampleFor(name: string, shape: Shape, sampled: SampledPackage, path: readonly string[] = []): Value {
  const part = (label: string, inner: Shape | undefined, step: string) =>
    sampleFor(label, inner ?? { ...emptyShape(), isPrinted: true }, sampled, step ? [...path, step] : path);
  const isArtifact = [...shape.fields.keys()].some((field) => /^(src_uri|final_name)$/.test(field));
  const isUnshaped = shape.kind === undefined && /artifacts?$/.test(name);
  if (isUnshaped && name.endsWith("s")) return [sampleArtifact(sampled, path)];
  if (isUnshaped || isArtifact) return sampleArtifact(sampled, path);
  // Whatever lies within `artifacts` must be one, since `src_uri` is made of them all.
  const holdsArtifacts = name.endsWith("artifacts") || name === "artifact";
  if (holdsArtifacts && shape.fields.has("url")) return sampleArtifact(sampled, path);
  if (shape.kind === "list") {
    const length = Math.min(Math.max(shape.length, 1), MAX_SAMPLE_ITEMS);
    return Array.from({ length }, (_, index) =>
      part(holdsArtifacts ? "artifact" : name, shape.items, index ? String(index) : ""),
    );
  }
  if (shape.kind === "dict") {
    const fields = [...shape.fields].map(
      ([field, inner]) => [field, part(holdsArtifacts ? "artifact" : field, inner, field)] as const,
    );
    const result: Dict = new Map(fields);
    if (fields.length === 0) result.set("sample", part(holdsArtifacts ? "artifact" : name, shape.items, ""));
    return result;
  }
  if (shape.literal !== undefined) return shape.literal;
  if (shape.kind === "number") return 1;
  if (shape.kind === undefined && !shape.isPrinted) return true;
  return TEXTS.find(([pattern]) => pattern.test(name.toLowerCase()))?.[1](sampled) ?? "sample";
}

function sampleArtifact({ name, version }: SampledPackage, path: readonly string[] = []): Value {
  return artifact(`https://example.org/${[name, version, ...path].join("-")}.tar.gz`);
}
