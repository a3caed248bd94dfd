/** A failure the user can act on. Its message names the cause and is shown without a stack trace. */
export class UserError extends Error {}

export function messageOf(error: unknown): string {
  return error instanceof Error ? error.message : String(error);
}

/** The message of a `UserError`, or of one `kind` of them. Anything else is not expected, and is thrown again. */
export function reasonOf(error: unknown, kind: new (message: string) => UserError = UserError): string {
  if (error instanceof kind) return error.message;
  throw error;
}

/** Undefined in place of a `UserError`, for an answer that the caller can do without. */
export async function unlessRefused<Result>(work: Promise<Result> | undefined): Promise<Result | undefined> {
  return work?.catch((error: unknown) => void reasonOf(error));
}

export function unlessRefusedSync<Result>(work: () => Result): Result | undefined {
  try {
    return work();
  } catch (error) {
    return void reasonOf(error);
  }
}

/** Undefined in place of any error, for a call that tells of bad input only by throwing. */
export function orUndefined<Result>(work: () => Result): Result | undefined {
  try {
    return work();
  } catch {
    return undefined;
  }
}
