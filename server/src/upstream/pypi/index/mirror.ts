import { Readable } from "node:stream";
import { decodedUrlPart } from "../../../base/urls";
import type { Job } from "../../../changes/plan";
import type { Host, Http, HttpResponse } from "../../../host/host";
import { normalizeName } from "../python/names";
import { openPypiIndex } from "./pypi-index";

/** The URLs that pypi.eclass makes, which only PyPI itself serves. */
const FILE_URL = /^https:\/\/files\.pythonhosted\.org\/packages\/[^/]+\/[^/]\/([^/]+)\/([^/]+)$/;
const API_URL = /^https:\/\/pypi\.org(\/(?:pypi|simple)\/.*)$/;
const PROJECT_PAGE = /^https:\/\/pypi\.org\/project\/([^/]+)\/?$/;
const PROVENANCE_URL = /^https:\/\/pypi\.org(\/integrity\/.*)$/;

/** Asks a mirror for what ebuilds and autogens would ask PyPI. */
export function throughMirror(host: Host, indexUrl: string, job: Job): Http {
  const index = openPypiIndex(host, { indexUrl }, job);
  const root = indexUrl.replace(/(?<!\/)(?:\/(?:\+?simple|pypi))?\/*$/, "");
  return {
    async get(request) {
      const [, page] = (request.skipsBody && PROJECT_PAGE.exec(request.url)) || [];
      if (page !== undefined) return answer((await index.releasesOf(normalizeName(page))) ? 200 : 404, {});
      const [, path] = API_URL.exec(request.url) ?? ((request.skipsBody && PROVENANCE_URL.exec(request.url)) || []);
      if (path !== undefined && root + path !== request.url) return answer(302, { location: root + path });
      const [, project, name = ""] = FILE_URL.exec(request.url) ?? [];
      if (project === undefined) return host.http.get(request);
      const releases = (await index.releasesOf(normalizeName(project))) ?? [];
      const files = releases.flatMap(({ sdist, wheels }) => [sdist, ...wheels]);
      const file = files.find((each) => each?.name === decodedUrlPart(name));
      if (!file) return answer(404, {});
      return answer(200, {}, request.skipsBody ? undefined : await index.download(file));
    },
  };
}

function answer(status: number, headers: Record<string, string>, bytes: Uint8Array = new Uint8Array()): HttpResponse {
  return { status, header: (name) => headers[name], body: Readable.from([bytes]), discard: () => Promise.resolve() };
}
