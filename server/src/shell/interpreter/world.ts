import type { Status } from "./state";
import type { Site, Value } from "./value";

/** What is known of the disk and of programs while the code of a build runs. Without it, nothing is. */
export interface World {
  /** A command that ends the build. The interpreter follows the build that succeeds, and so avoids it where it can. */
  isFatal(name: string): boolean;
  /** `operator` is such as `-f`. */
  testFile(operator: string, path: Value): Status;
  /** The arguments for an unquoted word with wildcards. In `pattern`, what was quoted is escaped. */
  expandPattern(pattern: string, word: Value): readonly Value[];
  /** The path of a program that is certainly installed. */
  findProgram(name: string): string | undefined;
  /** A command that is neither a function nor a builtin, or whose name is unknown. */
  onProgram(name: Value, args: readonly Value[]): void;
  onCall(name: string): void;
  /** An expansion in the traced file gave `text`. */
  onExpansion(site: Site, text: string): void;
}
