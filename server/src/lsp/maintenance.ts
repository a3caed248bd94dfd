import type { ServerContext } from "./server-context";

export const registerMaintenance: (server: ServerContext) => void = () => undefined;
