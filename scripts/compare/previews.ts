import { join } from "node:path";
import { buildsOf } from "../../server/src/autogen/preview/builds";
import { previewOf } from "../../server/src/autogen/preview/preview";
import { groupBy } from "../../server/src/base/lists";
import { namesBelow, openWorkspace } from "../peers/checkouts";
import { complaintOf, needPeer, run } from "./programs";
import type { Session, Verdict } from "./session";

/** The preview of each entry of each autogen.yaml, with no values file and no run. `--count` draws files. */
export async function comparePreviews(session: Session): Promise<void> {
  const [root, bash, workspace] = [session.need("kitFixups"), needPeer("bash"), openWorkspace(undefined)];
  const verdicts: Verdict[] = [];
  for (const file of session.draw(namesBelow(root, /(^|\/)autogen\.yaml$/))) {
    const source = workspace.readSource(join(root, file));
    if (!source) continue;
    for (const [build] of groupBy(buildsOf(workspace, source), ({ entry }) => entry).values()) {
      const { output, problem, chosen } = previewOf(workspace, source, { id: build?.id });
      const syntax = output && (await run(bash, ["--norc", "-n"], { input: output.text }));
      const detail = syntax ? complaintOf(syntax) : (problem?.message ?? "");
      verdicts.push({ kind: syntax?.status === 0 ? "same" : "different", name: `${file}: ${chosen?.label}`, detail });
    }
  }
  session.report("Previews that `bash -n` accepts", verdicts);
}
