import type { ProjectChoices, VersionChoice } from "../upstream/pypi/choices";
import type { GenerateRequest, SyncRequest } from "../upstream/pypi/request";
import type { DraftPlan as PypiPlan } from "../upstream/upstream";
import { request } from "./declare";

export type { ProjectChoices, VersionChoice } from "../upstream/pypi/choices";
export type { PypiPlan };
export type { GenerateRequest, SyncRequest } from "../upstream/pypi/request";

export const PYPI_VERSIONS = request<GenerateRequest, VersionChoice[]>("pypiVersions");

export const PYPI_CHOICES = request<GenerateRequest, ProjectChoices>("pypiChoices");

export const PLAN_PYPI = request<GenerateRequest, PypiPlan>("planPypi");

export const PLAN_PYPI_SYNC = request<SyncRequest, PypiPlan>("planPypiSync");
