import { execFileSync } from "node:child_process";
import { mkdirSync, rmSync, writeFileSync } from "node:fs";
import { delimiter, resolve } from "node:path";

const PROGRAMS = resolve(".cache/test/bin");

/** Spares the processes that tests start the work that no test is about. */
export default () => {
  // Node would read every certificate in this file, and no test reaches a host that they vouch for.
  delete process.env.NODE_EXTRA_CA_CERTS;
  // Git would wait for the disk.
  process.env.GIT_TEST_FSYNC = "0";
  if (process.platform === "win32") return;

  // The `python3` of a version manager is a script that takes longer than Python does.
  const python = execFileSync("python3", ["-c", "import sys; print(sys.executable, end='')"], { encoding: "utf8" });
  rmSync(PROGRAMS, { recursive: true, force: true });
  mkdirSync(PROGRAMS, { recursive: true });
  writeFileSync(`${PROGRAMS}/python3`, `#!/bin/sh\nexec '${python.replaceAll("'", `'\\''`)}' "$@"\n`, { mode: 0o755 });
  process.env.PATH = `${PROGRAMS}${delimiter}${process.env.PATH}`;
};
