import { join } from "node:path";
import { METADATA_KEYS, type MetadataKey } from "../../server/src/analysis/model";
import { wordsOf } from "../../server/src/repository/line-files";
import { cpvOfPath, ebuildsOf, openWorkspace } from "../peers/checkouts";
import { jsonLinesOf, runProduct } from "./programs";
import { judge, type Session, type Verdict } from "./session";

/** In the other keys, each package manager has its own order for what the eclasses add. */
const ORDERED_KEYS: readonly MetadataKey[] = [
  "EAPI",
  "DESCRIPTION",
  "HOMEPAGE",
  "SRC_URI",
  "LICENSE",
  "SLOT",
  "KEYWORDS",
];

export interface Evaluated {
  readonly cpv: string;
  readonly metadata: Partial<Record<MetadataKey, string>>;
  readonly unknown: readonly MetadataKey[];
}

export async function evaluate(paths: readonly string[], master?: string): Promise<Map<string, Evaluated>> {
  const { stdout } = await runProduct(["metadata", "--json", ...paths], master);
  return new Map(jsonLinesOf<Evaluated>(stdout).map((row) => [row.cpv, row]));
}

export async function compareMetadata(session: Session): Promise<void> {
  const [root, { master, count }] = [session.need("repository"), session.options];
  const repository = openWorkspace(master).repositoryOf(root);
  const paths = session.draw(ebuildsOf(root)).map((ebuild) => join(root, ebuild));
  const entries = paths.map((path) => ({ name: cpvOfPath(path), entry: repository?.cacheEntry(path) }));
  if (!entries.some(({ entry }) => entry))
    throw new Error(`${root} has no md5-cache that fits its eclasses. Run \`pmaint regen\` on a copy of it.`);
  const evaluated = await evaluate(count ? paths : [root], master);
  const verdicts = entries.map(({ name, entry }): Verdict => {
    if (!entry) return { kind: "left out", name, detail: "no cache entry was made from these eclasses" };
    const { metadata = {}, unknown = [] } = evaluated.get(name) ?? {};
    // Older package managers, such as Funtoo's, write no INHERIT.
    const isRecorded = (key: MetadataKey) => key !== "INHERIT" || key in entry.values || entry.eclasses.length === 0;
    const keys = METADATA_KEYS.filter((key) => isRecorded(key) && !unknown.includes(key));
    const textOf = (values: Evaluated["metadata"]) =>
      keys.map((key) => `${key}=${normalized(key, values[key])}`).join("\n");
    const verdict = judge(name, textOf(metadata), textOf(entry.values));
    return verdict.kind === "same" && unknown.length > 0
      ? { kind: "unknown", name, detail: unknown.join(" ") }
      : verdict;
  });
  session.report("Identical to md5-cache", verdicts);
}

/** A group such as `ssl? ( a b )` is one item. */
function normalized(key: MetadataKey, value: string | undefined): string {
  if (ORDERED_KEYS.includes(key)) return wordsOf(value).join(" ");
  const items = new Set<string>();
  let [item, depth] = ["", 0];
  for (const word of wordsOf(value)) {
    item += `${word} `;
    depth += Number(word === "(") - Number(word === ")");
    if (depth > 0 || /\?$|^(\|\||\^\^)$/.test(word)) continue;
    items.add(item);
    item = "";
  }
  return [...items].sort().join("") + item;
}
