import type { GitCrate, RegistryCrate } from "../../upstream/cargo/crates/lockfile";
import type { PlainValue } from "../values";

// What server/python/ebuildkit_hub reads and writes: a line of JSON each.

/** The first line that Python reads. */
export interface Order {
  readonly tasks: readonly { readonly script: string; readonly root: string; readonly entries: PlainValue[] }[];
  /** Values that a pkginfo must have to be run. */
  readonly only: { readonly cat?: string; readonly name?: string };
  readonly tempPath: string;
  readonly archivesPath: string;
  readonly staysOnLoopback: boolean;
}

/** Positions in the order. */
export interface Source {
  readonly task: number;
  readonly entry: number | null;
}

/** A file that the autogen has downloaded or built. */
export interface Artifact {
  readonly name: string;
  readonly path: string;
  readonly size: number;
  readonly blake2b: string;
  readonly sha512: string;
}

export interface Build extends Source {
  readonly kind: "build";
  readonly category: string;
  readonly name: string;
  readonly version: string;
  readonly revision: number;
  readonly templatePath: string;
  readonly templateText: string | null;
  readonly values: PlainValue;
  readonly distfiles: readonly Artifact[];
}

export interface PythonFailure extends Source {
  readonly kind: "failure";
  readonly message: string;
  readonly path: string | null;
  readonly line: number | null;
  readonly traceback: string;
}

/** Answered with `{id, result}` or `{id, error}`. */
export type Question = { readonly id: number } & (
  | { readonly kind: "page" | "redirect"; readonly url: string; readonly maxAgeSeconds: number }
  | { readonly kind: "download"; readonly url: string; readonly headers: Readonly<Record<string, string>> }
  | { readonly kind: "kit"; readonly name: string; readonly root: string }
  | { readonly kind: "lockedCrates" | "mesonOptions"; readonly text: string }
  | { readonly kind: "crate"; readonly crate: RegistryCrate; readonly url: string; readonly root: string }
  | { readonly kind: "gitCrates"; readonly crates: readonly GitCrate[]; readonly root: string }
);

export type Message =
  | Question
  | Build
  | PythonFailure
  | { readonly kind: "started"; readonly package: string }
  | { readonly kind: "warning"; readonly message: string }
  | { readonly kind: "done" };
