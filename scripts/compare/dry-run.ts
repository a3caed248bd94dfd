import { cpSync, existsSync, readFileSync, rmSync } from "node:fs";
import { basename, dirname, join } from "node:path";
import { metadataOf } from "../../server/src/analysis/metadata";
import { withoutDefault } from "../../server/src/pms/names";
import { wordsOf } from "../../server/src/repository/line-files";
import { ebuildsOf, openWorkspace, writeFiles } from "../peers/checkouts";
import { PROFILE, setUpPortage, type PortageSystem } from "./portage";
import { complaintOf, jsonLinesOf, runProduct } from "./programs";
import { judge, type Session, type Verdict } from "./session";

const USUAL_COUNT = 150;
const SHARE_OF_SWITCHED_FLAGS = 0.3;
const CONFIGURES = /\beconf\b|^\s*inherit .*\b(cmake|meson|autotools)\b/m;
/** econf passes these only if `configure --help` names them, and that takes the sources. */
const FROM_HELP = /^--(disable-(dependency-tracking|silent-rules)$|(docdir|htmldir|datarootdir|with-sysroot)=)/;
const UNKNOWN = "\uFFFD";

interface Step {
  readonly phase: string;
  readonly command: readonly string[];
  readonly certain: boolean;
}

/** Stands for each build tool. It writes down USE and its arguments, and fails, which ends the build. */
const recorder = (record: string) => `#!/bin/sh
case "$*" in *--help* | *--version*) exit ;; esac
[ "$EBUILD_PHASE" = configure ] || exit 0
[ -e '${record}' ] || printf '%s\\0' "$USE" "\${0##*/}" "$@" >'${record}'
exit 1
`;

/** The sources are empty, so what fails before src_configure is passed over. Every dependency counts as installed. */
const bashrc = (tools: string) => `
if [[ \${EBUILD_PHASE} != depend ]]; then
	PATH="${tools}:\${PATH}"
	has_version() { [[ $* != *'<'* ]]; }
fi
case \${EBUILD_PHASE} in pretend | setup | unpack | prepare)
	die() { return 0; }
	eapply() { :; }
	eautoreconf() { :; }
esac
make_sources() {
	local folder
	for folder in "\${S}" "\${ECONF_SOURCE}" "\${CMAKE_USE_DIR}" "\${EMESON_SOURCE}"; do
		[[ \${folder} == "\${WORKDIR}"* ]] || continue
		mkdir -p "\${folder}" && touch "\${folder}"/{CMakeLists.txt,meson.build} && cp "${tools}/configure" "\${folder}"
	done
}
post_src_unpack() { make_sources; }
pre_src_configure() { make_sources; }
`;

/** The options of the first `configure`, `cmake` or `meson` command, under flags that are drawn for each ebuild. */
export async function compareDryRun(session: Session): Promise<void> {
  const [root, { master }] = [session.need("repository"), session.options];
  const [tools, record] = [join(session.folder, "tools"), join(session.folder, "record")];
  const portage = await setUpPortage(session, bashrc(tools));
  writeFiles(tools, Object.fromEntries(["configure", "cmake", "meson"].map((name) => [name, recorder(record)])), 0o755);
  const workspace = openWorkspace(master);
  const candidates = ebuildsOf(root).filter((name) => CONFIGURES.test(readFileSync(join(root, name), "utf8")));
  const verdicts: Verdict[] = [];
  for (const name of session.draw(candidates, String, USUAL_COUNT)) {
    const values = metadataOf(workspace, join(root, name))?.values;
    // Portage would refuse flags that break REQUIRED_USE.
    const bound = new Set(values?.REQUIRED_USE.match(/[\w+@-]+/g));
    const switched = wordsOf(values?.IUSE)
      .map(withoutDefault)
      .filter(
        (flag) =>
          !bound.has(flag) && !flag.includes("_") && session.chance(`${name} ${flag}`) < SHARE_OF_SWITCHED_FLAGS,
      )
      .map((flag) => (session.chance(`${flag} ${name}`) < 0.3 ? `-${flag}` : flag));
    rmSync(record, { force: true });
    const complaint = await configure(portage, root, name, switched);
    if (!existsSync(record)) {
      verdicts.push({ kind: "left out", name, detail: `Portage ran no such command: ${complaint}` });
      continue;
    }
    const [use, ...command] = readFileSync(record, "utf8")
      .replaceAll(join(session.folder, "tmp"), "/var/tmp")
      .split("\0");
    const args = ["dry-run", "--json", "--profile", PROFILE, `--use=-* ${use}`, join(root, name)];
    verdicts.push(verdictOn(name, jsonLinesOf<Step>((await runProduct(args, master)).stdout), command));
  }
  session.report("The first command is Portage's", verdicts);
}

async function configure(portage: PortageSystem, root: string, name: string, use: readonly string[]): Promise<string> {
  cpSync(join(root, dirname(name)), join(portage.overlay, dirname(name)), { recursive: true });
  const text = `${readFileSync(join(root, name), "utf8")}\nSRC_URI=""\nsrc_unpack() { :; }\n`;
  writeFiles(portage.overlay, { [name]: text });
  const outcome = await portage.ebuild(["--skip-manifest", join(portage.overlay, name), "clean", "configure"], {
    USE: use.join(" "),
  });
  return /ERROR: .*\n.*/.exec(outcome.stdout + outcome.stderr)?.[0].replace(/\s+/g, " ") ?? complaintOf(outcome);
}

function verdictOn(name: string, allSteps: readonly Step[], theirs: readonly string[]): Verdict {
  const steps = allSteps.filter(({ phase }) => phase === "src_configure");
  const ours = steps.find(({ command }) => basename(command[0] ?? "") === theirs[0]);
  const optionsOf = (words: readonly string[]) =>
    words.filter((word) => word.startsWith("-") && !FROM_HELP.test(word) && !word.includes(UNKNOWN)).join(" ");
  const verdict = judge(name, ours ? optionsOf(ours.command) : "no such command", optionsOf(theirs));
  const isInDoubt = (ours ? [ours] : steps).some(
    ({ certain, command }) => !certain || command.join().includes(UNKNOWN),
  );
  return verdict.kind === "different" && isInDoubt ? { ...verdict, kind: "unknown" } : verdict;
}
