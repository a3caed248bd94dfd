import type { ClientContext } from "../client-context";

export const registerAutogen: (context: ClientContext) => void = () => undefined;
