import { NotificationType, NotificationType0, RequestType } from "vscode-languageserver-protocol";
import type { Preview, PreviewFinding, PreviewSelection } from "../autogen/preview/shown";
import type { Plan } from "../changes/plan";

export interface PreviewParams extends PreviewSelection {
  /** A template, an autogen.yaml or an autogen.py. */
  readonly uri: string;
}

/** Answers with the preview, and follows it with `previewChanged` until the next request or `closePreview`. */
export const previewRequest = new RequestType<PreviewParams, Preview, void>("ebuild/preview");
export const previewChanged = new NotificationType<Preview & { readonly uri: string }>("ebuild/previewChanged");
export const closePreview = new NotificationType0("ebuild/closePreview");
export const previewFindingsRequest = new RequestType<PreviewParams, PreviewFinding[], void>("ebuild/previewFindings");
export const previewValuesRequest = new RequestType<PreviewParams, Plan, void>("ebuild/planPreviewValues");
