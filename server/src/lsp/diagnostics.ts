import type { ServerContext } from "./server-context";

export const registerDiagnostics: (server: ServerContext) => void = () => undefined;
