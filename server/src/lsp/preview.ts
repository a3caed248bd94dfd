import type { Preview } from "../autogen/preview/shown";
import { pathOf } from "../base/positions";
import {
  CLOSE_PREVIEW,
  DID_CHANGE_PREVIEW,
  PREVIEW_FINDINGS,
  PREVIEW,
  PLAN_PREVIEW_VALUES,
  type PreviewParams,
} from "../protocol/preview";
import type { ServerContext } from "./server-context";

const MAY_AFFECT_PREVIEW = /\.(tmpl|yaml|py|jsonc|ebuild)$/;

export function registerPreview(server: ServerContext): void {
  const { connection, workspace, sourceOf, onRequest, onChange } = server;
  let followed:
    { readonly uri: string; readonly id: string | undefined; compute(): Preview | undefined; sent: string } | undefined;

  onRequest(PREVIEW, async ({ uri, id, position }: PreviewParams) => {
    const { previewOf } = await import("../autogen/preview/preview");
    const preview = previewOf(workspace, sourceOf(uri), { id, position });
    const kept = { id: preview.chosen?.id ?? id };
    const compute = () => {
      const source = workspace.readSource(pathOf(uri));
      return source && previewOf(workspace, source, kept);
    };
    const isAnother = followed !== undefined && followed.id !== kept.id;
    followed = { uri, id: kept.id, compute, sent: JSON.stringify(preview) };
    // The template's findings are those of the previewed ebuild first.
    if (isAnother && uri.endsWith(".tmpl")) server.changedOnDisk([]);
    return preview;
  });
  connection.onNotification(CLOSE_PREVIEW, () => (followed = undefined));
  // Sent unasked, since a request after each keystroke could overtake the edit itself.
  onChange((paths) => {
    if (!followed || (paths.length > 0 && !paths.some((path) => MAY_AFFECT_PREVIEW.test(path)))) return;
    const preview = followed.compute();
    const json = JSON.stringify(preview);
    if (!preview || json === followed.sent) return;
    followed.sent = json;
    void connection.sendNotification(DID_CHANGE_PREVIEW, { ...preview, uri: followed.uri });
  });

  onRequest(PREVIEW_FINDINGS, async (params) => {
    const { previewFindingsOf } = await import("../checks/autogen/preview-findings");
    return previewFindingsOf(workspace, sourceOf(params.uri), params);
  });
  onRequest(PLAN_PREVIEW_VALUES, async (params) => {
    const { planValuesFile } = await import("../autogen/preview/values-plan");
    return planValuesFile(workspace, sourceOf(params.uri), params);
  });
}
