import { join } from "node:path";
import { cpvOfPath, ebuildsOf } from "../peers/checkouts";
import { copyRepository } from "../peers/pkgcore";
import { evaluate } from "./metadata";
import { runProduct } from "./programs";
import { judge, type Session, type Verdict } from "./session";

/** Formats a copy twice. */
export async function compareFormatting(session: Session): Promise<void> {
  const [root, { master }, cwd] = [session.need("repository"), session.options, join(session.folder, "copy")];
  copyRepository(root, cwd);
  const ebuilds = session.draw(ebuildsOf(cwd));
  const format = async (paths: readonly string[]) =>
    (await runProduct(["format", ...paths], master, { cwd })).stdout.split("\n").filter(Boolean);
  const changed = (await format(session.options.count ? ebuilds : ["."])).filter((path) => path.endsWith(".ebuild"));
  console.log(`  Formatting changes ${changed.length} of ${ebuilds.length} ebuilds`);
  if (changed.length === 0) return;

  const metadataIn = (folder: string) =>
    evaluate(
      changed.map((path) => join(folder, path)),
      master,
    );
  const [before, after] = [await metadataIn(root), await metadataIn(cwd)];
  const verdicts = changed.map((name): Verdict => {
    const [old, formatted] = [before, after].map((rows) => rows.get(cpvOfPath(name)));
    return old ? judge(name, JSON.stringify(formatted ?? {}), JSON.stringify(old)) : { kind: "left out", name };
  });
  session.report("With the same metadata", verdicts);
  const again = await format(changed);
  session.report(
    "Unchanged the second time",
    changed.map((name): Verdict => ({ kind: again.includes(name) ? "different" : "same", name })),
  );
}
