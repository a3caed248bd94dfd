// What the tests expect of their surroundings, which an ebuild's sandbox does not give them.

import { baseName } from "../../../../base/paths";
import { quoted } from "../../../drafting/notes";
import { tableAt } from "../../../loose-data";
import { normalizeName } from "../names";
import { runtimeNamesOf, type Project } from "../project";
import { missingSubmodulesOf } from "../submodules";
import { FAKES_THE_NETWORK, runsPip, testsRunningPip } from "./selection";
import { isInTestFolder } from "./imports";
import type { TestFiles } from "./test-files";

const DBUS_CLIENTS = ["dbus-fast", "dbus-next", "dbus-python", "jeepney", "pydbus", "dasbus"];
const GUI_TOOLKITS = /^(?:pyqt\d|pyside\d|qtpy|wxpython|pytest-qt|pytest-xvfb|pyvirtualdisplay|python-xlib)$/;
const COMPARES_PICTURES = ["pytest-textual-snapshot", "pytest-mpl"];
const SERVER_FROM_ENVIRONMENT =
  /(?:environ\.get|getenv)\(\s*["']\w+["'],\s*["'](\w+:\/\/(?:localhost|127\.0\.0\.1):\d+)/;
const DATABASE = /["']((?:redis|postgres(?:ql)?|mysql|mongodb|amqp):\/\/(?:[\w:]+@)?(?:localhost|127\.0\.0\.1))/;
const DATABASE_NAME = /\b(?:PostgreSQL|MySQL|MariaDB|Redis|Valkey|MongoDB|memcached)\b/i;
const CLOUD_CLIENT = /boto|^(?:s3|gcs|adl)fs$|^fsspec$|^smart-open$|storage/;
const CLOUD_STORAGE = /["']((?:s3|gs|az):\/\/)/;

/** Messages for the maintainer. `needed` are the projects that the tests need. */
export function obstaclesOf(
  { tree, metadata, pyproject }: Project,
  files: TestFiles,
  needed: readonly string[],
): string[] {
  const runtime = runtimeNamesOf(metadata);
  const all = [...runtime, ...needed];
  const { code } = files;
  const setUp = files.all.flatMap(({ path, text }) => (path.endsWith("conftest.py") ? text : [])).join("\n");
  const server = (SERVER_FROM_ENVIRONMENT.exec(setUp) ?? DATABASE.exec(setUp))?.[1];
  const { summary = "" } = metadata;
  const isDriver =
    /\b(?:driver|client|adapter|connector)\b/i.test(summary) && !all.some((name) => /fake|mock/.test(name));
  const database = isDriver && !server && DATABASE_NAME.exec(summary)?.[0];
  const reachesCloud = all.some((name) => CLOUD_CLIENT.test(name)) && !FAKES_THE_NETWORK.test(code);
  const cloud = reachesCloud && CLOUD_STORAGE.exec(code)?.[1];
  const forks = Object.entries(tableAt(pyproject, "tool", "uv", "sources")).flatMap(([name, source]) =>
    "git" in tableAt(source) && needed.includes(normalizeName(name)) ? name : [],
  );
  const installer = files.all.find((file) => runsPip(file) && testsRunningPip(file).length === 0);
  const pictures = needed.find((name) => COMPARES_PICTURES.includes(name));
  const usesSubmodule = missingSubmodulesOf(tree).some((path) =>
    isInTestFolder(`${path}/`)
      ? code.includes(baseName(path))
      : new RegExp(`["']${path.replace(/\W/g, ".")}["'/]`).test(code),
  );
  const updatesSubmodules = tree.paths.some(
    (path) => isInTestFolder(path) && /["']git["'],\s*["']submodule["']/.test(tree.read(path) ?? ""),
  );
  const messages = [
    server && `the tests expect a server at ${quoted(server)}; start one, or deselect those that use it`,
    database && `the tests may need a ${database} server; start one, or deselect those that use it`,
    cloud && `the tests name cloud storage (${cloud}); deselect those that reach it`,
    installer && `${installer.path} runs pip, which may reach the Internet; deselect the tests that do`,
    runtime.some((name) => DBUS_CLIENTS.includes(name)) &&
      !/dbusmock|dbus-(?:daemon|launch|run-session)/.test(code) &&
      "the tests may need D-Bus and a service on it; use dbus-run-session, or deselect them",
    all.some((name) => GUI_TOOLKITS.test(name)) &&
      !/offscreen/.test(code) &&
      "the tests may need a display; use virtualx, or QT_QPA_PLATFORM=offscreen",
    forks.length > 0 &&
      `upstream tests with ${quoted(forks.join(", "))} from git; check that the packaged release does`,
    pictures && `${pictures} compares pictures, which change with the libraries' versions; deselect those that differ`,
    (updatesSubmodules || usesSubmodule) &&
      "the tests use git submodules, which the archive lacks; add them to SRC_URI, or deselect those tests",
    files.missingHelpers.length > 0 &&
      `the tests import ${quoted(files.missingHelpers.join(", "))}, which the archive lacks`,
  ];
  return messages.flatMap((message) => message || []);
}
