import type { Preview } from "../generate/autogen/preview/protocol";
import { pathOf } from "../host/positions";
import {
  closePreview,
  previewChanged,
  previewRequest,
  previewValuesRequest,
  type PreviewParams,
} from "./preview-requests";
import type { ServerContext } from "./server-context";

const MAY_AFFECT_PREVIEW = /\.(tmpl|yaml|py|jsonc|ebuild)$/;

export function registerPreview({ connection, workspace, sourceOf, onRequest, onChange }: ServerContext): void {
  let followed: { readonly uri: string; compute(): Preview | undefined; sent: string } | undefined;

  onRequest(previewRequest, async ({ uri, id, position }: PreviewParams) => {
    const { previewOf } = await import("../generate/autogen/preview/preview");
    const preview = previewOf(workspace, sourceOf(uri), { id, position });
    const kept = { id: preview.chosen?.id ?? id };
    const compute = () => {
      const source = workspace.readSource(pathOf(uri));
      return source && previewOf(workspace, source, kept);
    };
    followed = { uri, compute, sent: JSON.stringify(preview) };
    return preview;
  });
  connection.onNotification(closePreview, () => (followed = undefined));
  // Sent unasked, since a request after each keystroke could overtake the edit itself.
  onChange((paths) => {
    if (!followed || (paths.length > 0 && !paths.some((path) => MAY_AFFECT_PREVIEW.test(path)))) return;
    const preview = followed.compute();
    const json = JSON.stringify(preview);
    if (!preview || json === followed.sent) return;
    followed.sent = json;
    void connection.sendNotification(previewChanged, { ...preview, uri: followed.uri });
  });

  onRequest(previewValuesRequest, async (params) => {
    const { planValuesFile } = await import("../generate/autogen/preview/values-plan");
    return planValuesFile(workspace, sourceOf(params.uri), params);
  });
}
