import type { ClientContext } from "../client-context";

export const registerMaintenance: (context: ClientContext) => void = () => undefined;
