import type { RunResult } from "../autogen/run/model";
import type { Conversion } from "../autogen/scaffold/convert";
import type { NewAutogen } from "../autogen/scaffold/model";
import type { Plan } from "../changes/plan";
import { request, type At } from "./declare";

export type { FileLine, RunFailure } from "../autogen/run/model";
export type { NewAutogen, Source, Style, Upstream } from "../autogen/scaffold/model";

/** `uri` is an autogen, a file that belongs to one, or a folder. What the autogen prints goes to the server's log. */
export const RUN_AUTOGEN = request<At & { readonly refresh?: boolean }, RunResult>("runAutogen");

/** `uri` is anything in the repository. */
export const NEW_AUTOGEN = request<NewAutogen & At, Plan>("newAutogen");

export const CONVERT_TO_AUTOGEN = request<At, Conversion>("convertToAutogen");
