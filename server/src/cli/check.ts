import type { AddCommands } from "./command-context";

export const addCheckCommands: AddCommands = () => undefined;
