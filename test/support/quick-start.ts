import { execFileSync } from "node:child_process";
import { existsSync, mkdirSync, mkdtempSync, readFileSync, rmSync, statfsSync, writeFileSync } from "node:fs";
import { delimiter, resolve } from "node:path";

const PROGRAMS = resolve(".cache/test/bin");
const MIN_FREE_BYTES = 2 ** 30;

/** Spares the processes that tests start the work that no test is about. */
export default () => {
  // Node would read every certificate in this file, and no test reaches a host that they vouch for.
  delete process.env.NODE_EXTRA_CA_CERTS;
  // Git would wait for the disk.
  process.env.GIT_TEST_FSYNC = "0";
  if (process.platform === "win32") return undefined;

  // The `python3` of a version manager is a script that takes longer than Python does.
  const python = execFileSync("python3", ["-c", "import sys; print(sys.executable, end='')"], { encoding: "utf8" });
  rmSync(PROGRAMS, { recursive: true, force: true });
  mkdirSync(PROGRAMS, { recursive: true });
  writeFileSync(`${PROGRAMS}/python3`, `#!/bin/sh\nexec '${python.replaceAll("'", `'\\''`)}' "$@"\n`, { mode: 0o755 });
  process.env.PATH = `${PROGRAMS}${delimiter}${process.env.PATH}`;

  const inMemory = folderInMemory();
  if (inMemory) process.env.TMPDIR = inMemory;
  return () => void (inMemory && rmSync(inMemory, { recursive: true, force: true }));
};

/** Making and removing files takes a twentieth of the time on a disk. A container's /dev/shm is small and runs nothing. */
function folderInMemory(): string | undefined {
  const mounts = existsSync("/proc/mounts") ? readFileSync("/proc/mounts", "utf8") : "";
  const options = mounts.split("\n").findLast((line) => line.startsWith("tmpfs /dev/shm "));
  if (!options || options.includes("noexec")) return undefined;
  const { bavail, bsize } = statfsSync("/dev/shm");
  return bavail * bsize > MIN_FREE_BYTES ? mkdtempSync("/dev/shm/ebuildkit-") : undefined;
}
