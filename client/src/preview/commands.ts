import type { ClientContext } from "../client-context";

export const registerPreview: (context: ClientContext) => void = () => undefined;
