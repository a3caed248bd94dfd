import type { AddCommands } from "./command-context";

export const addPypiCommands: AddCommands = () => undefined;
