import type { Listing, ListingOptions } from "../features/dry-run/model";
import { bareNotification, request, type At } from "./declare";

export type * from "../features/dry-run/model";

/** For an ebuild, or the preview of a template or an autogen. Its hovers and inlay hints take the same flags. */
export const DRY_RUN = request<At & ListingOptions, Listing>("dryRun");
/** Hovers and inlay hints go back to the default flags. */
export const CLOSE_DRY_RUN = bareNotification("closeDryRun");
