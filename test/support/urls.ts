import { Readable } from "node:stream";
import { applyEdits } from "../../server/src/base/source-file";
import type { CheckOptions } from "../../server/src/checks/selection";
import { findUnits } from "../../server/src/checks/units";
import { urlRules } from "../../server/src/checks/urls/rules";
import { tryUrls } from "../../server/src/checks/urls/try-urls";
import type { Http } from "../../server/src/host/host";
import { withHttp } from "../../server/src/repository/workspace";
import { reportsIn } from "./findings";
import { workspaceOf } from "./fixture";

type Reply = number | Error | { readonly status: number; readonly headers: Record<string, string> };

/** By URL. Any other answers 404. */
export type Web = Readonly<Record<string, Reply>>;

export const redirect = (location: string, status = 301): Reply => ({ status, headers: { location } });

export const failure = (code: string, hostname?: string) => Object.assign(new Error(code), { code, hostname });

export const ebuildWith = (lines: string) => `EAPI=8\nSLOT="0"\n${lines}\n`;

export const withUpstream = (elements: string) =>
  `${ebuildWith("")}//- app-misc/widget/metadata.xml\n<pkgmetadata><upstream>${elements}</upstream></pkgmetadata>\n`;

/** Answers as `web` says, and adds each URL to `asked`. */
export function httpOf(web: Web, asked: string[] = []): Http {
  return {
    async get({ url }) {
      asked.push(url);
      const reply = web[url] ?? 404;
      if (reply instanceof Error) throw reply;
      const { status, headers } = typeof reply === "number" ? { status: reply, headers: undefined } : reply;
      return { status, header: (name) => headers?.[name], body: Readable.from([]), discard: () => Promise.resolve() };
    },
  };
}

/** Tries the URLs at `path` of a fixture against `web`, which is in memory. */
export async function checkUrls(fixture: string, web: Web, path = "/repo", options: CheckOptions = {}) {
  const asked: string[] = [];
  const workspace = withHttp(workspaceOf(fixture), httpOf(web, asked));
  const trial = await tryUrls(workspace, findUnits(workspace, path), options, { progress: () => undefined });
  const reports = await reportsIn(
    workspace,
    urlRules.map(({ code }) => code),
  );
  const [first] = reports;
  const [fix] = first?.fixes() ?? [];
  return {
    ...trial,
    asked,
    reports,
    /** Each finding's code, and the text that it stands on. */
    found: reports.map(({ code, source, span }) => `${code} ${source?.text.slice(span?.pos, span?.end)}`),
    /** The first fix of the first finding. */
    fix: fix && { isSafe: fix.isSafe, text: applyEdits(first!.source!.text, fix.edits) },
  };
}
