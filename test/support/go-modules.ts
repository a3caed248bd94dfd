import { createHash } from "node:crypto";
import { zipSync } from "fflate";

const MODULE = "example.org/Clay";
const GO_MOD = `module ${MODULE}\n`;
const FILES = {
  [`${MODULE}@v1.2.0/clay.go`]: 'package clay\n\nconst Name = "clay"\n',
  [`${MODULE}@v1.2.0/go.mod`]: GO_MOD,
};

/** The hash that go.sum has for these files, which must be sorted. */
function sumOf(files: Record<string, string>): string {
  const sha256 = (text: string) => createHash("sha256").update(text);
  const lines = Object.entries(files).map(([path, text]) => `${sha256(text).digest("hex")}  ${path}\n`);
  return `h1:${sha256(lines.join("")).digest("base64")}`;
}

/** A module proxy with one module, by the paths of a stand-in. */
export const GO_PROXY = {
  "/proxy.golang.org/example.org/%21clay/@v/v1.2.0.info": '{"Version":"v1.2.0"}',
  "/proxy.golang.org/example.org/%21clay/@v/v1.2.0.mod": GO_MOD,
  "/proxy.golang.org/example.org/%21clay/@v/v1.2.0.zip": zipSync(
    Object.fromEntries(Object.entries(FILES).map(([path, text]) => [path, Buffer.from(text)])),
  ),
};

/** A program that needs that module. */
export const GO_PROJECT = {
  "go.mod": `module example.org/vase\n\ngo 1.18\n\nrequire ${MODULE} v1.2.0\n`,
  "go.sum": `${MODULE} v1.2.0 ${sumOf(FILES)}\n${MODULE} v1.2.0/go.mod ${sumOf({ "go.mod": GO_MOD })}\n`,
  "main.go": `package main\n\nimport "${MODULE}"\n\nfunc main() { println(clay.Name) }\n`,
};
