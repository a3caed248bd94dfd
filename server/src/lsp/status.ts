import type { ServerContext } from "./server-context";

export const registerStatus: (server: ServerContext) => void = () => undefined;
