import { existsSync, mkdtempSync, rmSync } from "node:fs";
import { loadavg, tmpdir } from "node:os";
import { join, resolve } from "node:path";
import { Command, InvalidArgumentError, Option } from "commander";
import { withKeyboard, type Keyboard } from "./editor/keyboard";
import { opensList } from "./typing/opening";
import { placesOf, wordsOf } from "./typing/ranking";
import { retype } from "./typing/retype";
import { KINDS, sampleLines, type Kind, type Line } from "./typing/sample";

interface Options {
  readonly master?: string;
  readonly seed: number;
  readonly kinds: Kind[];
  readonly lines?: number;
}

const TOP = 3;

function existing(path: string): string {
  if (!existsSync(path)) throw new InvalidArgumentError("It does not exist.");
  return resolve(path);
}

function count(text: string): number {
  if (!/^[1-9]\d*$/.test(text)) throw new InvalidArgumentError("It must be a whole number above 0.");
  return Number(text);
}

function samples(roots: string[], { kinds, lines, seed }: Options): [Kind, Line[]][] {
  const drawn = kinds.map((kind): [Kind, Line[]] => [kind, sampleLines(roots, kind, lines ?? KINDS[kind].lines, seed)]);
  const found = drawn.filter(([, sample]) => sample.length > 0);
  return found.length > 0 ? found : program.error(`The repositories hold no ${kinds.join(" or ")}.`);
}

/** The folder is an empty one, so that the editor watches and indexes no repository for its own sake. */
async function inEditor({ master }: Options, settings: object, use: (keyboard: Keyboard) => Promise<void>) {
  const folder = mkdtempSync(join(tmpdir(), "ebuildkit-typing-"));
  try {
    await withKeyboard({ folder, settings: { "ebuild.masters": master ? [master] : [], ...settings } }, use);
  } finally {
    rmSync(folder, { recursive: true, force: true });
  }
}

const program = new Command("npx tsx scripts/measure-typing.ts");
const measurement = (name: string, description: string) =>
  program
    .command(name)
    .description(description)
    .argument("<repository...>", "only read", (path, others: string[] = []) => [...others, existing(path)])
    .option("--master <dir>", "their master", existing)
    .option("--seed <number>", "chooses the lines", count, 1)
    .option("--lines <number>", "of each kind; by default 300 of ebuilds and 50 of the others", count)
    .addOption(new Option("--kinds <kind...>", "of files").choices(Object.keys(KINDS)).default(Object.keys(KINDS)));

measurement("retype", "type sampled lines key by key, with a pause before each Enter")
  .option("--accept-on-enter", "as a user who has set editor.acceptSuggestionOnEnter to on")
  .action(async (roots: string[], options: Options & { acceptOnEnter?: boolean }) => {
    const drawn = samples(roots, options);
    const settings = { "[ebuild][eclass][ebuild-template]": { "editor.acceptSuggestionOnEnter": "on" } };
    await inEditor(options, options.acceptOnEnter ? settings : {}, async (keyboard) => {
      for (const [kind, lines] of drawn) {
        let [whole, withList] = [0, 0];
        for (const [index, line] of lines.entries()) {
          const { damage, wasListOpen } = await retype(keyboard, line);
          whole += Number(damage === undefined);
          withList += Number(wasListOpen);
          if (index % 25 === 24) console.error(`${kind}: ${whole} of ${index + 1} so far`);
          if (damage === undefined) continue;
          console.log(`${line.path}:${line.number}\n  typed ${line.text}\n  got   ${JSON.stringify(damage)}`);
          process.exitCode = 1;
        }
        console.log(`${kind}: ${whole} of ${lines.length} lines came out as typed; a list was open at ${withList}`);
      }
    });
  });

measurement("opening", "count how often the list opens for a word typed at 30 ms a key").action(
  async (roots: string[], options: Options) => {
    const lines = samples(roots, { lines: 100, ...options, kinds: ["ebuild"] }).flatMap(([, sample]) => sample);
    await inEditor(options, {}, async (keyboard) => {
      let opened = 0;
      for (const [index, { path }] of lines.entries()) {
        if (await opensList(keyboard, path, index)) opened++;
        else console.log(`No list in ${path}:\n${await keyboard.read()}`);
      }
      console.log(`The list opened in ${opened} of ${lines.length} tries, at a load of ${loadavg()[0]?.toFixed(1)}`);
      if (opened < lines.length) process.exitCode = 1;
    });
  },
);

measurement("ranking", "count the words that are among the first three suggestions after three letters")
  .requiredOption("--servers <cli.js...>", "the builds to compare; a word counts if any of them offers it")
  .option("--misses", "list the words that the last build ranks lower")
  .action(async (roots: string[], options: Options & { servers: string[]; misses?: boolean }) => {
    const drawn = samples(roots, options);
    const words = drawn.flatMap(([kind, lines]) => lines.flatMap(wordsOf).map((word) => ({ ...word, kind })));
    const master = options.master ? ["--master", options.master] : [];
    const builds: (number | undefined)[][] = [];
    for (const server of options.servers) {
      builds.push(await placesOf(words, [process.execPath, server, "lsp", "--stdio", ...master], roots));
    }
    const offered = words
      .map((word, index) => ({ ...word, places: builds.map((places) => places[index] ?? Infinity) }))
      .filter(({ places }) => places.some(Number.isFinite));
    for (const { line, typed, places } of options.misses ? offered : []) {
      if ((places.at(-1) ?? 0) >= TOP) console.log(`${places} ${line.text.slice(0, typed)}‸${line.text.slice(typed)}`);
    }
    for (const [kind] of drawn) {
      const ofKind = offered.filter((word) => word.kind === kind);
      const hits = builds.map((_, build) => ofKind.filter(({ places }) => (places[build] ?? TOP) < TOP).length);
      const shares = hits.map((hit) => `${hit} (${((100 * hit) / ofKind.length).toFixed(1)}%)`).join(", then ");
      const all = words.filter((word) => word.kind === kind).length;
      console.log(`${kind}: ${ofKind.length} of ${all} words are offered; among the first three: ${shares}`);
    }
  });

await program.parseAsync();
