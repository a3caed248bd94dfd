import type { AddCommands } from "./command-context";

export const addMaintenanceCommands: AddCommands = () => undefined;
