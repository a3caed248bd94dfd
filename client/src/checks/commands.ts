import type { ClientContext } from "../client-context";

export const registerChecks: (context: ClientContext) => void = () => undefined;
