import { getOrCompute } from "../../base/lazy";
import type { Input, Recorded } from "../../repository/input-log";
import type { CacheFile } from "./cache-file";
import { fingerprintOf, type Fingerprint, type Moment } from "./fingerprints";

/** Inputs are named by their place in `inputs`. */
export interface SavedOutcomes<Outcome> {
  readonly inputs: readonly (readonly [Input, Fingerprint])[];
  readonly shared: readonly number[];
  readonly outcomes: readonly (readonly [key: string, outcome: Outcome, inputs: readonly number[]])[];
}

/** The outcomes of earlier runs, each with all that was read for it. */
export interface OutcomeCache<Outcome> {
  /** Undefined unless all of its inputs are as they were. */
  get(key: string): Outcome | undefined;
  /** Without a key, the outcome is not kept, but what it read for all others is. */
  add(key: string | undefined, recorded: Recorded<Outcome>): void;
  /** `keepsOthers`: the run was of a part, so what it did not ask for may still be wanted. */
  save(keepsOthers: boolean): void;
}

export function openOutcomeCache<Outcome>(
  file: CacheFile<SavedOutcomes<Outcome>>,
  moment: Moment,
): OutcomeCache<Outcome> {
  const saved = file.read() ?? { inputs: [], shared: [], outcomes: [] };
  const before = new Map(saved.inputs);
  const namesOf = (places: readonly number[]): Input[] => places.map((place) => saved.inputs[place]?.[0] ?? "");

  const takers = () => {
    const taken = new Map<Input, { readonly fingerprint: Fingerprint | undefined }>();
    return (input: Input, known: Fingerprint | undefined) =>
      getOrCompute(taken, input, () => ({ fingerprint: fingerprintOf(moment, input, known) })).fingerprint;
  };
  const atStart = takers();
  /** By place: whether it is as it was, once that has been asked. */
  const verdicts: (boolean | undefined)[] = saved.inputs.map(() => undefined);
  let isStale = false;
  const latest = new Map(before);
  function holds(place: number): boolean {
    const [input, known] = saved.inputs[place] ?? ["", undefined];
    if (verdicts[place] !== undefined) return verdicts[place];
    const now = atStart(input, known);
    if (now) latest.set(input, now);
    // A file that was only touched gets new stamps, so that it is not read again each time.
    isStale ||= now?.stamps !== known?.stamps;
    return (verdicts[place] = now !== undefined && now.digest === known?.digest);
  }

  const isUsable = saved.shared.every(holds);
  const earlier = new Map(isUsable ? saved.outcomes.map(([key, outcome, inputs]) => [key, { outcome, inputs }]) : []);
  const reused = new Set<string>();
  const fresh = new Map<string, Recorded<Outcome>>();
  const freshShared = new Set<Input>();

  function save(keepsOthers: boolean): void {
    if (fresh.size === 0 && !isStale) return;
    // Taken anew, since a file may have changed between the first look and the work that read it.
    const atEnd = takers();
    const isVouchedFor = (input: Input): boolean => {
      const now = atEnd(input, latest.get(input));
      if (now) latest.set(input, now);
      return now !== undefined;
    };
    if (![...freshShared].every(isVouchedFor)) return;
    const added = [...fresh].filter(([, { inputs }]) => inputs.every(isVouchedFor));

    const isSame = saved.inputs.map(
      ([input, { digest }], place) => verdicts[place] !== false && latest.get(input)?.digest === digest,
    );
    const allSame = (places: readonly number[]): boolean => places.every((place) => isSame[place]);
    const keepsEarlier = isUsable && allSame(saved.shared);
    const kept = [...(keepsEarlier ? earlier : [])].filter(
      ([key, { inputs }]) => !fresh.has(key) && (keepsOthers || reused.has(key)) && allSame(inputs),
    );

    const places = new Map<Input, number>();
    const placesOf = (inputs: Iterable<Input>): number[] =>
      Array.from(inputs, (input) => getOrCompute(places, input, () => places.size));
    const shared = placesOf(new Set([...freshShared, ...(keepsEarlier ? namesOf(saved.shared) : [])]));
    const outcomes = [
      ...kept.map(([key, { outcome, inputs }]) => [key, outcome, placesOf(namesOf(inputs))] as const),
      ...added.map(([key, { result, inputs }]) => [key, result, placesOf(inputs)] as const),
    ];
    const inputs = [...places.keys()].map((input) => [input, latest.get(input) as Fingerprint] as const);
    file.write({ inputs, shared, outcomes });
  }

  return {
    get(key) {
      const entry = earlier.get(key);
      if (!entry?.inputs.every(holds)) return undefined;
      reused.add(key);
      return entry.outcome;
    },
    add(key, recorded) {
      for (const input of recorded.sharedInputs) freshShared.add(input);
      if (key !== undefined) fresh.set(key, recorded);
    },
    save,
  };
}
