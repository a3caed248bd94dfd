// Looks for text that a reader takes more than linear time on, or that overflows its stack:
// npx tsx test/fuzz/stress.ts [--count N] [--seed N] [NAME...]
import { parseArgs } from "node:util";
import fc from "fast-check";
import { unlessRefused } from "../../server/src/base/errors";
import { COMMON_PIECES, tokensOf, type Reader } from "./reader";
import { READERS } from "./readers";

/** In characters. The small ones keep an exponential case from running for ever. */
const SIZES = [60, 600, 8000];
const SIZES_OF_LINES = [600, 8000, 64_000];
/** A list of this many items no longer fits on the stack as a call's arguments. */
const LARGE_SIZES = [...SIZES, 64_000, 400_000];
/** Shorter times are mostly noise. */
const SLOW_MS = 20;
/** How much faster than the text the time may grow from one size to the next. */
const TOLERANCE = 2.2;

interface Growth {
  readonly before: string;
  /** It is repeated. `§` in it stands for a number that rises, and `¶` for the next one. */
  readonly unit: string;
  readonly after: string;
}

function textOf({ before, unit, after }: Growth, size: number): string {
  const count = Math.ceil(size / unit.length);
  const numbered = (_: unknown, index: number) => unit.replaceAll("§", `${index}`).replace("¶", `${index + 1}`);
  return before + (unit.includes("§") ? Array.from({ length: count }, numbered).join("") : unit.repeat(count)) + after;
}

/** Each line repeated: as it is, with a name or a number that differs each time, and cut short as the text's end. */
function growthsOfLines(sample: string): Growth[] {
  return [...sample.matchAll(/.+\n?/g)].flatMap(({ 0: line, index }) => {
    const units = [line, line.replace(/[a-z]\b/i, "$&§"), line.replace(/\b1\b|1 /, "§ ").replace("b2", "b¶")];
    const [before, after] = [sample.slice(0, index), sample.slice(index)];
    const cut = { before, unit: `${line.slice(0, line.length / 2)}\n`, after: "" };
    return [...[...new Set(units)].map((unit) => ({ before, unit, after })), cut];
  });
}

/** Some piece, or the tokens that follow, repeated at some place. */
function growthsInLines({ sample, pieces = [] }: Reader): fc.Arbitrary<Growth> {
  const tokens = tokensOf(sample);
  const unit = fc.oneof(fc.constantFrom(...COMMON_PIECES, ...pieces, ...pieces), fc.integer({ min: 1, max: 4 }));
  return fc.tuple(fc.nat(tokens.length - 1), unit, fc.boolean()).map(([at, unit, isCut]) => ({
    before: tokens.slice(0, at).join(""),
    unit: typeof unit === "string" ? unit : tokens.slice(at, at + unit).join(""),
    after: isCut ? "!" : tokens.slice(at).join(""),
  }));
}

async function millisecondsOf(reader: Reader, text: string): Promise<number> {
  const start = process.cpuUsage();
  await unlessRefused((async () => reader.read(text))());
  const { user, system } = process.cpuUsage(start);
  return (user + system) / 1000;
}

async function faultOf(reader: Reader, growth: Growth, sizes: readonly number[]): Promise<string | undefined> {
  for (const size of sizes) {
    const timeAt = (share: number) => millisecondsOf(reader, textOf(growth, size * share));
    const time = await timeAt(1);
    if (time < SLOW_MS) continue;
    const allowed = Math.max(SLOW_MS, (await timeAt(1 / 4)) * 4 * TOLERANCE);
    // A second try rules out the compiler and the garbage collector.
    if (time > allowed && (await timeAt(1)) > allowed) return `${Math.round(time)} ms for ${size} characters`;
    if (time > 5 * SLOW_MS) break;
  }
  return undefined;
}

const { values, positionals } = parseArgs({
  options: { count: { type: "string", default: "100" }, seed: { type: "string", default: "1" } },
  allowPositionals: true,
});
for (const reader of READERS) {
  if (positionals.length > 0 && !positionals.some((name) => reader.name.includes(name))) continue;
  const options = { numRuns: Number(values.count), seed: Number(values.seed), unbiased: true };
  const inLines = fc.sample(growthsInLines(reader), options);
  const cases = [
    ...growthsOfLines(reader.sample).map((growth) => [growth, SIZES_OF_LINES] as const),
    ...inLines.map((growth, index) => [growth, index % 20 === 0 ? LARGE_SIZES : SIZES] as const),
  ];
  for (const [growth, sizes] of cases) {
    const fault = await faultOf(reader, growth, sizes).catch((error: Error) => error.stack?.split("\n", 3).join(""));
    const shown = [growth.before.slice(-25), growth.unit, growth.after.slice(0, 10)];
    if (fault) console.log(`${reader.name}: ${JSON.stringify(shown)}: ${fault}`);
    if (fault) process.exitCode = 1;
  }
  console.log(`${reader.name}: tried ${cases.length}; ${Math.round(process.cpuUsage().user / 1e6)} s so far`);
}
