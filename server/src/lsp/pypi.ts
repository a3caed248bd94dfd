import type { ServerContext } from "./server-context";

export const registerPypi: (server: ServerContext) => void = () => undefined;
