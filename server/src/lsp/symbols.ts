import type { ServerContext } from "./server-context";

export const registerSymbols: (server: ServerContext) => void = () => undefined;
