import type * as shared from "../drafting/request";
import type { IndexChoice } from "./index/pypi-index";

/** An item of `pypi.packages` in .ebuildkit.jsonc. Its version may be a PEP 440 specifier. */
export interface ProjectRequest extends shared.ListedProject {
  /** Extras that become USE flags. */
  readonly extras?: readonly string[];
  /** Build the Sphinx documentation under USE=doc. */
  readonly docs?: boolean;
  /** Install the examples under USE=examples. */
  readonly examples?: boolean;
}

export type OverlayOptions = shared.OverlayRequest & IndexChoice;

export type GenerateRequest = shared.DraftRequest & IndexChoice & Partial<ProjectRequest>;

export type SyncRequest = shared.SyncRequest & IndexChoice;
