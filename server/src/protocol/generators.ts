import type { ProjectChoices, VersionChoice } from "../upstream/drafting/choices";
import type { DraftRequest } from "../upstream/drafting/request";
import type { GenerateRequest as PypiRequest, SyncRequest } from "../upstream/pypi/request";
import type { DraftPlan } from "../upstream/upstream";
import { request } from "./declare";

export type { FormOption, GeneratorForm } from "../upstream/drafting/form";
export type { DraftPlan, DraftRequest, ProjectChoices, SyncRequest, VersionChoice };

/** With the options of that generator's form, of which PyPI's are spelled out. */
export interface GeneratorRequest extends PypiRequest {
  /** As on the command line. Default: `pypi`. */
  readonly generator?: string;
}

// These serve every generator. Their names are from when PyPI's was the only one.

export const GENERATOR_VERSIONS = request<GeneratorRequest, VersionChoice[]>("pypiVersions");

export const GENERATOR_CHOICES = request<GeneratorRequest, ProjectChoices>("pypiChoices");

export const PLAN_DRAFT = request<GeneratorRequest, DraftPlan>("planPypi");

export const PLAN_SYNC = request<SyncRequest, DraftPlan>("planPypiSync");
