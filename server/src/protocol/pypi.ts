import { RequestType } from "vscode-languageserver-protocol";
import type { ProjectChoices, VersionChoice } from "../upstream/pypi/choices";
import type { PypiPlan } from "../upstream/pypi/generate";
import type { GenerateRequest, SyncRequest } from "../upstream/pypi/request";

export const PYPI_VERSIONS = new RequestType<GenerateRequest, VersionChoice[], void>("ebuild/pypiVersions");

export const PYPI_CHOICES = new RequestType<GenerateRequest, ProjectChoices, void>("ebuild/pypiChoices");

export const PLAN_PYPI = new RequestType<GenerateRequest, PypiPlan, void>("ebuild/planPypi");

export const PLAN_PYPI_SYNC = new RequestType<SyncRequest, PypiPlan, void>("ebuild/planPypiSync");
