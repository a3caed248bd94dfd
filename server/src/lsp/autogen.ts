import type { ServerContext } from "./server-context";

export const registerAutogen: (server: ServerContext) => void = () => undefined;
