import type { AddCommands } from "./command-context";

export const addRenderCommands: AddCommands = () => undefined;
