import { getOrCompute } from "../../base/lazy";
import type { Input, Recorded } from "../../repository/input-log";
import { lineOf, parseLine, type CacheFile, type Line } from "./cache-file";
import { fingerprintOf, type Fingerprint, type Moment } from "./fingerprints";

/** The file's first line. Each unit's outcome follows on a line of its own. Inputs are named by their place in `inputs`. */
interface Index {
  readonly inputs: readonly (readonly [Input, Fingerprint])[];
  readonly shared: readonly number[];
  readonly units: readonly (readonly [key: string, inputs: readonly number[]])[];
}

/** The outcomes of earlier runs, each with all that was read for it. */
export interface OutcomeCache<Outcome> {
  /** False unless all of its inputs are as they were. */
  has(key: string): boolean;
  take(key: string): Outcome;
  /** Without a key, the outcome is not kept, but what it read for all others is. */
  add(key: string | undefined, recorded: Recorded<Outcome>): void;
  /** `keepsOthers`: the run was of a part, so what it did not ask for may still be wanted. */
  save(keepsOthers: boolean): void;
}

export function openOutcomeCache<Outcome>(file: CacheFile, moment: Moment): OutcomeCache<Outcome> {
  const [head, ...lines] = file.read();
  const saved = head ? (parseLine(head) as Index) : { inputs: [], shared: [], units: [] };
  const latest = new Map(saved.inputs);

  /** By place: whether an input is as it was, once that has been asked. */
  const verdicts: (boolean | undefined)[] = saved.inputs.map(() => undefined);
  let hasNewStamps = false;
  function holds(place: number): boolean {
    const entry = saved.inputs[place];
    if (verdicts[place] !== undefined || !entry) return verdicts[place] === true;
    const [input, known] = entry;
    const now = fingerprintOf(moment, input, known);
    if (now) latest.set(input, now);
    // A file that was only touched gets new stamps, so that it is not read again each time.
    hasNewStamps ||= now !== undefined && now.stamps !== known.stamps;
    return (verdicts[place] = now?.digest === known.digest);
  }

  const usable = saved.shared.every(holds) ? saved.units : [];
  const earlier = new Map(usable.map(([key, inputs], index) => [key, { inputs, line: lines[index] as Line }]));
  const reused = new Set<string>();
  const fresh = new Map<string, { readonly inputs: readonly Input[]; readonly line: Line }>();
  const freshShared = new Set<Input>();

  // Taken anew, since a file may have changed between the first look and the work that read it.
  const vouched = new Map<Input, boolean>();
  const isVouchedFor = (input: Input): boolean =>
    getOrCompute(vouched, input, () => {
      const now = fingerprintOf(moment, input, latest.get(input));
      if (now) latest.set(input, now);
      return now !== undefined;
    });

  function save(keepsOthers: boolean): void {
    if (![...freshShared].every(isVouchedFor)) return;
    const added = [...fresh].filter(([, { inputs }]) => inputs.every(isVouchedFor));
    if (added.length === 0 && !hasNewStamps) return;
    const isSame = saved.inputs.map(
      ([input, { digest }], place) => verdicts[place] !== false && latest.get(input)?.digest === digest,
    );
    const areSame = (places: readonly number[]): boolean => places.every((place) => isSame[place]);
    const keepsEarlier = earlier.size > 0 && areSame(saved.shared);
    const kept = [...(keepsEarlier ? earlier : [])].filter(
      ([key, { inputs }]) => !fresh.has(key) && (keepsOthers || reused.has(key)) && areSame(inputs),
    );

    const places = new Map<Input, number>();
    const placeOf = (input: Input): number => getOrCompute(places, input, () => places.size);
    const newPlaces: (number | undefined)[] = saved.inputs.map(() => undefined);
    const moved = (place: number): number => (newPlaces[place] ??= placeOf(saved.inputs[place]?.[0] ?? ""));
    const shared = [
      ...new Set([...(keepsEarlier ? saved.shared.map(moved) : []), ...Array.from(freshShared, placeOf)]),
    ];
    const units: Index["units"] = [
      ...kept.map(([key, { inputs }]) => [key, inputs.map(moved)] as const),
      ...added.map(([key, { inputs }]) => [key, inputs.map(placeOf)] as const),
    ];
    const inputs = Array.from(places.keys(), (input) => [input, latest.get(input) as Fingerprint] as const);
    const index: Index = { inputs, shared, units };
    file.write([lineOf(index), ...[...kept, ...added].map(([, { line }]) => line)]);
  }

  return {
    has: (key) => earlier.get(key)?.inputs.every(holds) === true,
    take(key) {
      reused.add(key);
      return parseLine(earlier.get(key)?.line as Line) as Outcome;
    },
    add(key, { result, inputs, sharedInputs }) {
      for (const input of sharedInputs) freshShared.add(input);
      if (key !== undefined) fresh.set(key, { inputs, line: lineOf(result) });
    },
    save,
  };
}
