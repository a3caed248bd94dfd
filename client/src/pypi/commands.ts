import type { ClientContext } from "../client-context";

export const registerPypi: (context: ClientContext) => void = () => undefined;
