import { RequestType } from "vscode-languageserver-protocol";
import type { RunResult } from "../autogen/run/model";
import type { Conversion } from "../autogen/scaffold/convert";
import type { NewAutogen } from "../autogen/scaffold/model";
import type { Plan } from "../changes/plan";

/** `uri` is an autogen, a file that belongs to one, or a folder. What the autogen prints goes to the server's log. */
export const RUN_AUTOGEN = new RequestType<{ uri: string; refresh?: boolean }, RunResult, void>("ebuild/runAutogen");

/** `uri` is anything in the repository. */
export const NEW_AUTOGEN = new RequestType<NewAutogen & { uri: string }, Plan, void>("ebuild/newAutogen");

export const CONVERT_TO_AUTOGEN = new RequestType<{ uri: string }, Conversion, void>("ebuild/convertToAutogen");
