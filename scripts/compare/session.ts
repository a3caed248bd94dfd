import { rankOf, shuffled } from "../peers/draw";

const LISTED_DIFFERENCES = 10;

interface Places {
  readonly repository?: string;
  readonly master?: string;
  readonly history?: string;
  readonly oils?: string;
  readonly pkgcheck?: string;
  readonly kitFixups?: string;
  readonly clones?: string;
  readonly sources?: string;
  readonly distdir?: string;
  readonly licenseMapping?: string;
  readonly elpa?: string;
}

export interface Options extends Places {
  readonly since?: string;
  readonly leaveOut?: readonly string[];
  readonly peerFolder?: string;
  readonly count?: number;
  readonly seed: string;
  readonly verbose?: boolean;
}

/** What came of one case. An unknown one is neither right nor wrong, and one that is left out does not count. */
export interface Verdict {
  readonly kind: "same" | "different" | "unknown" | "left out";
  readonly name: string;
  readonly detail?: string;
}

/** What one part is given. */
export interface Session {
  readonly options: Options;
  /** Empty, and removed afterwards. */
  readonly folder: string;
  /** Throws, naming the option, when it was not given. */
  need(place: keyof Places): string;
  /** `--count` of the items, or else `usualCount`. */
  draw<Item>(items: readonly Item[], nameOf?: (item: Item) => string, usualCount?: number): Item[];
  /** From 0 up to 1, decided by the seed and the name. */
  chance(name: string): number;
  pick<Item>(items: readonly [Item, ...Item[]], name: string): Item;
  /** Throws when no case counts. */
  report(title: string, verdicts: readonly Verdict[]): void;
  reportFindings(title: string, ours: ReadonlySet<string>, theirs: ReadonlySet<string>): void;
}

export type Part = (session: Session) => Promise<void>;

export function judge(name: string, ours: string, theirs: string): Verdict {
  if (ours === theirs) return { kind: "same", name };
  let start = 0;
  while (ours[start] === theirs[start]) start++;
  const excerpt = (text: string) => JSON.stringify(text.slice(Math.max(start - 30, 0), start + 70));
  return { kind: "different", name, detail: `ours ${excerpt(ours)}, theirs ${excerpt(theirs)}` };
}

export function createSession(options: Options, folder: string): Session {
  const chance = (name: string) => parseInt(rankOf(options.seed, `chance ${name}`).slice(0, 8), 16) / 2 ** 32;
  const share = (part: number, whole: number) =>
    `${part} of ${whole}${whole > 0 ? ` (${((100 * part) / whole).toFixed(1)}%)` : ""}`;

  function list(lines: readonly string[]): void {
    const shown = options.verbose ? lines : lines.slice(0, LISTED_DIFFERENCES);
    for (const line of shown) console.log(`    ${line}`);
    if (shown.length < lines.length) console.log(`    and ${lines.length - shown.length} more; see --verbose`);
  }

  return {
    options,
    folder,
    chance,
    pick: (items, name) => items[Math.floor(chance(name) * items.length)] ?? items[0],
    need(place) {
      const path = options[place];
      if (path !== undefined) return path;
      throw new Error(`it needs --${place.replace(/[A-Z]/, (letter) => `-${letter.toLowerCase()}`)}.`);
    },
    draw: (items, nameOf = String, usualCount = Infinity) =>
      shuffled(items, options.seed, nameOf).slice(0, options.count ?? usualCount),
    report(title, verdicts) {
      const of = (kind: Verdict["kind"]) => verdicts.filter((verdict) => verdict.kind === kind);
      const counted = verdicts.length - of("left out").length;
      const rest = (["unknown", "left out"] as const).filter((kind) => of(kind).length > 0);
      const others = (["different", ...rest] as const).map((kind) => `${of(kind).length} ${kind}`);
      console.log(`  ${title}: ${share(of("same").length, counted)}; ${others.join(", ")}`);
      const listed = [...of("different"), ...(options.verbose || counted === 0 ? rest.flatMap(of) : [])];
      list(listed.map(({ kind, name, detail }) => `${kind}: ${name}${detail ? `: ${detail}` : ""}`));
      if (counted === 0) throw new Error("there was no case to judge.");
    },
    reportFindings(title, ours, theirs) {
      const missed = [...theirs].filter((finding) => !ours.has(finding)).sort();
      const extra = [...ours].filter((finding) => !theirs.has(finding)).sort();
      console.log(
        `  ${title}: ${share(theirs.size - missed.length, theirs.size)} are found; ${extra.length} are ours alone`,
      );
      list(missed.map((finding) => `not found: ${finding}`));
      list(extra.map((finding) => `ours alone: ${finding}`));
    },
  };
}
