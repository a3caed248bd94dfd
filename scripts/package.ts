import { packageExtension } from "./editor/package-extension";

await packageExtension();
