import type { SharedGenerator } from "../generators/model";
import { SHARED_GENERATORS } from "../generators/table";
import { yamlAutogen } from "./literals";
import type { Upstream } from "./model";

/** An autogen.yaml for the first shared generator that can follow `upstream`. */
export function newYaml(name: string, upstream: Upstream): { text: string; generator: SharedGenerator } {
  for (const generator of SHARED_GENERATORS.values()) {
    const keys = generator.newEntry?.(upstream, name);
    if (keys) return { text: yamlAutogen(name, generator.name, keys), generator };
  }
  throw new Error(`No shared generator follows ${upstream.source}.`);
}
