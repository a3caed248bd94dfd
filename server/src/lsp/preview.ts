import type { ServerContext } from "./server-context";

export const registerPreview: (server: ServerContext) => void = () => undefined;
