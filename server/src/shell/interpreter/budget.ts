/** Each is far above what any ebuild of the measured repositories uses. */
export const LIMITS = {
  steps: 1_000_000,
  callDepth: 100,
  stringLength: 4_000_000,
  arrayLength: 100_000,
  regexMilliseconds: 100,
} as const;

/** Ends an evaluation. What it had not yet computed is unknown. */
export class BudgetExceeded extends Error {}

export interface Budget {
  stepsLeft: number;
}

export function spend(budget: Budget, steps: number): void {
  if ((budget.stepsLeft -= steps) < 0) throw new BudgetExceeded(`more than ${LIMITS.steps} steps`);
}

/** Work on text costs in proportion to its length. */
export function spendOnText(budget: Budget, length: number): void {
  spend(budget, length / 64);
}

export function checkStringLength(length: number): void {
  if (length > LIMITS.stringLength) throw new BudgetExceeded(`a string of over ${LIMITS.stringLength} characters`);
}

export function checkArrayLength(length: number): void {
  if (length > LIMITS.arrayLength) throw new BudgetExceeded(`a list of over ${LIMITS.arrayLength} items`);
}
