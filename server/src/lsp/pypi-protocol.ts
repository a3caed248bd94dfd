import { RequestType } from "vscode-languageserver-protocol";
import type { ProjectChoices, VersionChoice } from "../generate/pypi/choices";
import type { PypiPlan } from "../generate/pypi/generate";
import type { GenerateRequest, SyncRequest } from "../generate/pypi/request";

export const PYPI_VERSIONS = new RequestType<GenerateRequest, VersionChoice[], void>("ebuild/pypiVersions");

export const PYPI_CHOICES = new RequestType<GenerateRequest, ProjectChoices, void>("ebuild/pypiChoices");

export const PLAN_PYPI = new RequestType<GenerateRequest, PypiPlan, void>("ebuild/planPypi");

export const PLAN_PYPI_SYNC = new RequestType<SyncRequest, PypiPlan, void>("ebuild/planPypiSync");
