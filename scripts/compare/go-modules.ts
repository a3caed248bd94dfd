import { readGoModule } from "../../server/src/maintenance/go/go-mod";
import { writeFiles } from "../peers/checkouts";
import { complaintOf, needPeer, run } from "./programs";
import { drawProjectFiles } from "./project-files";
import { judge, type Session, type Verdict } from "./session";

interface GoAnswer {
  readonly Go?: string;
  readonly Require?: readonly { readonly Path: string; readonly Version: string }[] | null;
}

export async function compareGoModules(session: Session): Promise<void> {
  const [go, cwd] = [needPeer("go"), session.folder];
  const verdicts: Verdict[] = [];
  for (const { project: name, text } of await drawProjectFiles(session, ["go.mod"])) {
    writeFiles(cwd, { "read.mod": text });
    const outcome = await run(go, ["mod", "edit", "-json", "read.mod"], {
      cwd,
      env: { GOTOOLCHAIN: "local", GOPROXY: "off" },
    });
    if (outcome.status !== 0) {
      verdicts.push({ kind: "left out", name, detail: `Go failed: ${complaintOf(outcome)}` });
      continue;
    }
    const { Go, Require } = JSON.parse(outcome.stdout) as GoAnswer;
    const theirs = [Go, ...(Require ?? []).map(({ Path, Version }) => `require ${Path} ${Version}`).sort()];
    const module = readGoModule({ paths: ["go.mod"], read: () => text });
    const ours = [
      module?.go?.text.replace("_", ""),
      ...(module?.requirements ?? []).filter((line) => line.startsWith("require ")),
    ];
    verdicts.push(judge(name, ours.join("\n"), theirs.join("\n")));
  }
  session.report("The version and the requirements are Go's", verdicts);
}
