import { randomBytes } from "node:crypto";
import { cpSync, existsSync, mkdirSync } from "node:fs";
import { join, resolve } from "node:path";
import { findProgram } from "../server/src/host/find-program";
import { startCodeServer } from "./editor/code-server";
import { packageExtension } from "./editor/package-extension";
import { runProgram } from "./editor/programs";

// A copy, so that trying things out leaves the checkout clean.
function exampleCopy(): string {
  const copy = resolve(".cache/example-overlay");
  if (!existsSync(copy)) cpSync("examples/overlay", copy, { recursive: true });
  return copy;
}

const [givenFolder] = process.argv.slice(2);
const folder = givenFolder === undefined ? exampleCopy() : resolve(process.env.INIT_CWD ?? ".", givenFolder);
if (!existsSync(folder)) {
  console.error(`There is no folder ${folder}.`);
  process.exit(2);
}

// The extension opens this file, with the walkthrough beside it.
const environment: Record<string, string> =
  givenFolder === undefined ? { EBUILDKIT_FIRST_FILE: join(folder, "app-misc/lantern/lantern-2.1.0_rc1.ebuild") } : {};

const { vsix } = packageExtension();
const profile = resolve(".cache/start");
mkdirSync(profile, { recursive: true });
const desktop = findProgram(["code", "codium"]);

if (desktop) {
  const ownProfile = ["--user-data-dir", join(profile, "desktop"), "--extensions-dir", join(profile, "extensions")];
  runProgram(desktop, [...ownProfile, "--install-extension", vsix, "--force"]);
  runProgram(desktop, [...ownProfile, "--new-window", folder], { env: { ...process.env, ...environment } });
  console.log(`\nOpened ${folder}. To keep the extension: ${desktop} --install-extension ${vsix}`);
} else {
  const password = randomBytes(12).toString("base64url");
  const server = await startCodeServer({
    profile,
    vsix,
    password,
    environment,
    asksForTrust: givenFolder !== undefined,
  });
  console.log(`\nOpen      ${server.urlOf(folder)}\nPassword  ${password}\n\nCtrl+C stops the editor.`);
}
