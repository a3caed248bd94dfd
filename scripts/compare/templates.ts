import { join } from "node:path";
import { renderFile } from "../../server/src/autogen/render-ebuild";
import { parseValuesFile } from "../../server/src/autogen/values-file";
import { messageOf } from "../../server/src/base/errors";
import { sourceFromText } from "../../server/src/base/source-file";
import { namesBelow, openWorkspace } from "../peers/checkouts";
import { askPython } from "./programs";
import { judge, type Session, type Verdict } from "./session";

interface Rendering {
  /** As JSON. */
  readonly values?: string;
  readonly text?: string;
  readonly failure?: string;
}

/** Calls what `ebuildkit render` calls, which spares a process for each template. */
export async function compareTemplates(session: Session): Promise<void> {
  const [root, workspace] = [session.need("kitFixups"), openWorkspace(undefined)];
  const templates = session.draw(namesBelow(root, /\.tmpl$/)).flatMap((name) => {
    const source = workspace.readSource(join(root, name));
    return source ? { name, source } : [];
  });
  const paths = templates.map(({ source }) => source.path);
  const renderings = await askPython<Rendering[]>("jinja2", "render_templates.py", paths);
  const verdicts = templates.map(({ name, source }, index): Verdict => {
    const { values = "", text, failure } = renderings[index] ?? {};
    if (text === undefined) return { kind: "left out", name, detail: `Jinja2 failed: ${failure}` };
    try {
      return judge(name, renderFile(source, parseValuesFile(sourceFromText("values.json", values)).values), text);
    } catch (error) {
      return { kind: "different", name, detail: messageOf(error) };
    }
  });
  session.report("Byte for byte Jinja2's", verdicts);
}
