import { yamlAutogen, yamlString } from "./literals";
import type { Upstream } from "./model";

export function newYaml(name: string, upstream: Upstream): string {
  if (upstream.source === "listing") {
    const keys = ["dir:", `  url: ${yamlString(upstream.url)}`, "  order: asc # takes the highest version"];
    return yamlAutogen(name, "dirlisting-1", keys);
  }
  if (upstream.source === "pypi") {
    return yamlAutogen(name, "pypi-compat-1", [
      `pypi_name: ${yamlString(upstream.project)}`,
      `template: ${yamlString(`${name}.tmpl`)}`,
      "du_pep517: generator",
      "pydeps: []",
    ]);
  }
  return yamlAutogen(name, "github-1", [
    "github:",
    `  user: ${yamlString(upstream.user)}`,
    `  repo: ${yamlString(upstream.repo)}`,
    `  query: ${upstream.source === "github-tags" ? "tags" : "releases"}`,
  ]);
}
