import type { AddCommands } from "./command-context";

export const addAutogenCommands: AddCommands = () => undefined;
