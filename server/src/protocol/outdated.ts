import type { Asking, OutdatedReport } from "../maintenance/outdated/model";
import { request } from "./declare";

export type { Asking, OutdatedReport, Unchecked, Update } from "../maintenance/outdated/model";

export interface OutdatedParams {
  /** An ebuild, package, category or repository. Default: the repositories of the workspace folders. */
  readonly uri?: string | undefined;
  /** Default: never. */
  readonly asking?: Asking;
}

export const OUTDATED = request<OutdatedParams, OutdatedReport>("outdated");
