import { statSync } from "node:fs";
import { packageExtension } from "./editor/package-extension";

const MAX_PACKAGE_BYTES = 3_000_000;

const { vsix, output } = packageExtension();
const { size } = statSync(vsix);
const problems = [
  ...(size > MAX_PACKAGE_BYTES ? [`${vsix} has ${size} bytes; the limit is ${MAX_PACKAGE_BYTES}.`] : []),
  ...(/WARNING|::warning::/.test(output) ? ["vsce gave a warning."] : []),
];
console.log([output, ...problems].join("\n"));
process.exitCode = problems.length > 0 ? 1 : 0;
