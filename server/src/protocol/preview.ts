import type { Preview, PreviewFinding, PreviewSelection } from "../autogen/preview/shown";
import type { Plan } from "../changes/plan";
import { bareNotification, notification, request, type At } from "./declare";

export type { Preview, PreviewOutput } from "../autogen/preview/shown";

export interface PreviewParams extends PreviewSelection {
  /** A template, an autogen.yaml or an autogen.py. */
  readonly uri: string;
}

/** Answers with the preview, and follows it with `DID_CHANGE_PREVIEW` until the next request or `CLOSE_PREVIEW`. */
export const PREVIEW = request<PreviewParams, Preview>("preview");
export const DID_CHANGE_PREVIEW = notification<Preview & At>("previewChanged");
export const CLOSE_PREVIEW = bareNotification("closePreview");
export const PREVIEW_FINDINGS = request<PreviewParams, PreviewFinding[]>("previewFindings");
export const PLAN_PREVIEW_VALUES = request<PreviewParams, Plan>("planPreviewValues");
