import { notification } from "./declare";

export interface Cursors {
  readonly uri: string;
  /** Of the document, as a cursor that a key has moved may be reported before that key's edit. */
  readonly version: number;
  /** The line of each cursor, from 0. */
  readonly lines: readonly number[];
}

/** Optional. Findings that were held back on a line appear as soon as the cursor has left it. */
export const DID_MOVE_CURSOR = notification<Cursors>("didMoveCursor");
