import { cpSync, existsSync, readFileSync } from "node:fs";
import { basename, dirname, join, relative } from "node:path";
import { ebuildsOf, writeFiles, type Checkouts } from "../peers/checkouts";

/** Eclasses and rules know these categories by name, so their packages are renamed instead. */
const FIXED_CATEGORY = /^(acct-|virtual$)/;
const MASKS_PER_PROFILE = 5;

/**
 * An overlay of `size` ebuilds, without md5-cache: the packages of the repository and its master, and then copies of them
 * in new categories, which depend on each other as the originals do. Returns the ebuilds' paths.
 */
export function growTree({ root, master }: Checkouts, tree: string, size: number): string[] {
  for (const folder of ["eclass", "profiles", "licenses"]) {
    if (existsSync(join(root, folder))) cpSync(join(root, folder), join(tree, folder), { recursive: true });
  }
  const sources = master ? [master, root] : [root];
  const ebuilds = new Map(sources.flatMap((source) => ebuildsOf(source).map((name) => [name, join(source, name)])));
  const originals = [...ebuilds.values()];
  const categories = new Set([...ebuilds.keys()].map((name) => name.split("/")[0] ?? ""));
  const written = new Set(categories);
  const paths = Array.from({ length: size }, (_, index) => {
    // Spread evenly, so that a small tree has the same mix as a large one.
    const place = size < originals.length ? Math.floor((index * originals.length) / size) : index;
    const round = Math.floor(place / originals.length);
    const original = originals[place % originals.length] ?? "";
    const renamed = (name: string) =>
      round === 0 || !categories.has(name) || FIXED_CATEGORY.test(name) ? name : `${name}-copy${round}`;
    const category = basename(dirname(dirname(original)));
    const prefix = round > 0 && FIXED_CATEGORY.test(category) ? `copy${round}-` : "";
    const folder = join(tree, renamed(category), prefix + basename(dirname(original)));
    if (!existsSync(folder))
      cpSync(dirname(original), folder, { recursive: true, filter: (path) => !path.endsWith(".ebuild") });
    const text = readFileSync(original, "utf8").replace(/\b[a-z][\w-]*(?=\/)/g, renamed);
    writeFiles(folder, { [prefix + basename(original)]: text });
    written.add(renamed(category));
    return join(folder, prefix + basename(original));
  });
  writeFiles(tree, {
    "metadata/layout.conf": `masters = ${master ? "gentoo" : ""}\nthin-manifests = true\n`,
    "profiles/categories": linesOf([...written].sort()),
  });
  return paths;
}

/**
 * Adds children to each profile of the repository `base`. Each child masks and forces other flags, and masks other
 * packages of `tree`. Returns the new number of profiles.
 */
export function multiplyProfiles(base: string, tree: string, factor: number): number {
  const rowsOf = (path: string) =>
    (existsSync(path) ? readFileSync(path, "utf8") : "").split("\n").filter((line) => /^\w/.test(line));
  const rows = rowsOf(join(base, "profiles/profiles.desc"));
  const flags = rowsOf(join(base, "profiles/use.desc")).map((line) => line.split(" ")[0] ?? "");
  const packages = [...new Set(ebuildsOf(tree).map((ebuild) => dirname(ebuild)))];
  let drawn = 0;
  // A prime stride, so that neighbours get unrelated entries.
  const next = (items: readonly string[]) => items[(drawn++ * 7919) % items.length] ?? "";
  const some = (entry: () => string) => linesOf(Array.from({ length: MASKS_PER_PROFILE }, entry));
  const added = rows.flatMap((row, index) =>
    Array.from({ length: factor - 1 }, (_, child) => {
      const [arch, parent = "", status] = row.split(/\s+/);
      const name = `grown/${index}/${child}`;
      const folder = join(base, "profiles", name);
      writeFiles(folder, {
        eapi: "5\n",
        parent: `${relative(folder, join(base, "profiles", parent))}\n`,
        "make.defaults": `USE="${next(flags)} -${next(flags)}"\n`,
        "use.mask": some(() => next(flags)),
        "use.force": `${next(flags)}\n`,
        "package.mask": some(() => next(packages)),
        "package.use.mask": some(() => `${next(packages)} ${next(flags)}`),
      });
      return `${arch} ${name} ${status}`;
    }),
  );
  writeFiles(base, { "profiles/profiles.desc": linesOf([...rows, ...added]) });
  return rows.length + added.length;
}

function linesOf(items: readonly string[]): string {
  return items.map((item) => `${item}\n`).join("");
}
