import { readMesonOptions } from "../../server/src/upstream/meson-options";
import { writeFiles } from "../peers/checkouts";
import { complaintOf, needPeer, run } from "./programs";
import { drawProjectFiles } from "./project-files";
import { judge, type Session, type Verdict } from "./session";

interface MesonAnswer {
  readonly name: string;
  readonly section: string;
  readonly description: string;
  readonly value: unknown;
  readonly choices?: readonly string[];
}

/** Each project's options are given to an empty project, so that none of its own build files is read. */
export async function compareMesonOptions(session: Session): Promise<void> {
  const [meson, cwd] = [needPeer("meson"), session.folder];
  const verdicts: Verdict[] = [];
  const describe = (description: string, value: readonly unknown[], choices: readonly string[] = []) =>
    JSON.stringify([description, value.map(String), choices.toSorted()]);
  for (const { project, text } of await drawProjectFiles(session, ["meson.options", "meson_options.txt"])) {
    writeFiles(cwd, { "meson.build": "project('empty')\n", "meson_options.txt": text });
    const outcome = await run(meson, ["introspect", "--buildoptions", "--backend", "none", "meson.build"], { cwd });
    if (outcome.status !== 0) {
      verdicts.push({ kind: "left out", name: project, detail: `Meson failed: ${complaintOf(outcome)}` });
      continue;
    }
    const answers = (JSON.parse(outcome.stdout) as MesonAnswer[]).filter(({ section }) => section === "user");
    const theirs = new Map(
      answers.map(({ name, description, value, choices }) => [name, describe(description, [value].flat(), choices)]),
    );
    const ours = new Map(
      readMesonOptions(text).map(({ name, type, description, value, choices }) => [
        name,
        describe(description, value, type === "boolean" ? [] : choices),
      ]),
    );
    for (const name of new Set([...theirs.keys(), ...ours.keys()]))
      verdicts.push(judge(`${project}: ${name}`, ours.get(name) ?? "", theirs.get(name) ?? ""));
  }
  session.report("The description, default and choices are Meson's", verdicts);
}
