import type { Position, Range } from "vscode-languageserver-types";

/** One ebuild that can be previewed. */
export interface PreviewChoice {
  readonly id: string;
  /** `category/name-version`. */
  readonly label: string;
  /** Such as "from the last run". */
  readonly description: string;
}

export interface PreviewSelection {
  /** The choice to keep, as long as the file offers it. */
  readonly id?: string | undefined;
  /** In an autogen.yaml, chooses the entry there. */
  readonly position?: Position | undefined;
}

export interface PreviewOutput {
  readonly text: string;
  /** For each line of `text`, the line of the template that it came from. */
  readonly templateLines: readonly number[];
  /** The stretches of `text` that come from samples. */
  readonly samples: readonly { readonly range: Range; readonly variables: readonly string[] }[];
  /** Every sample that was read, for a condition too. */
  readonly sampleVariables: readonly string[];
}

export interface Preview {
  readonly choices: readonly PreviewChoice[];
  readonly chosen?: PreviewChoice & {
    readonly templateUri: string;
    /** The ebuild on disk to compare with: the one of this name, else the package's newest. */
    readonly ebuildUri?: string | undefined;
  };
  /** Missing when there is a problem. */
  readonly output?: PreviewOutput;
  readonly problem?: { readonly message: string; readonly uri: string; readonly range: Range };
}

export interface PreviewFinding {
  /** In the output. */
  readonly range: Range;
  readonly severity: "error" | "warning" | "info" | "hint";
  readonly code: string;
  readonly message: string;
}
