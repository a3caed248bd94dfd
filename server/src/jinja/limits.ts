import { JinjaError } from "./errors";

export const MAX_TEMPLATE_LENGTH = 2_000_000;
export const MAX_TEMPLATE_NESTING = 100;
const MAX_RENDER_STEPS = 1_000_000;
/** Of the output, and of any string or list on the way to it. */
export const MAX_OUTPUT_LENGTH = 4_000_000;

const CHARACTERS_PER_STEP = 64;

// Rendering is synchronous, so one counter serves every operation without being passed to each.
let stepsLeft = Infinity;

export function withFuel<Result>(work: () => Result): Result {
  stepsLeft = MAX_RENDER_STEPS;
  try {
    return work();
  } catch (error) {
    if (error instanceof RangeError) throw new JinjaError("limit", "The template nests or grows too much to render.");
    throw error;
  } finally {
    stepsLeft = Infinity;
  }
}

export function spend(steps: number): void {
  stepsLeft -= steps;
  if (stepsLeft < 0) throw new JinjaError("limit", `Rendering was stopped after ${MAX_RENDER_STEPS} steps.`);
}

/** Call it before building something of this length. */
export function reserve(length: number): void {
  if (length > MAX_OUTPUT_LENGTH) {
    throw new JinjaError("limit", `Rendering was stopped: the text grew past ${MAX_OUTPUT_LENGTH} characters.`);
  }
  spend(Math.max(0, length) / CHARACTERS_PER_STEP);
}

export function joinWithinLimit(parts: readonly string[], separator: string): string {
  reserve(parts.reduce((sum, part) => sum + part.length + separator.length, 0));
  return parts.join(separator);
}
