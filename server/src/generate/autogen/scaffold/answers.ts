import { isCategoryName, isPackageName } from "../../../pms/names";
import type { Source, Upstream } from "./model";

// Each gives what was meant, or a message that says what is expected. The editor's prompts use them as they are typed.

export function parsePackage(text: string): { readonly category: string; readonly name: string } | string {
  const [category = "", name = "", ...rest] = text.trim().split("/");
  if (isCategoryName(category) && isPackageName(name) && rest.length === 0) return { category, name };
  return "A package is category/name, without a version, such as net-libs/nodejs.";
}

export function parseUpstream(source: Source, given: string): Upstream | string {
  const text = given.trim();
  if (source === "pypi") {
    const project = /^(?:https:\/\/pypi\.org\/project\/)?([a-z\d][\w.-]*)\/?$/i.exec(text)?.[1];
    return project ? { source, project } : "A project on PyPI is a name, such as requests.";
  }
  if (source === "listing") {
    const url = URL.canParse(text) ? new URL(text) : undefined;
    if (!url || !/^https?:$/.test(url.protocol) || url.search || url.username || url.password) {
      return "A listing is an http or https address without a query or password, such as https://example.org/pub/.";
    }
    return { source, url: `${url.origin}${url.pathname.replace(/\/?$/, "/")}` };
  }
  const path = text.replace(/^(?:https?:\/\/|git@)?github\.com[/:]([^/]+\/[^/]+).*/, "$1");
  const [, user, repo] = /^([\w-]+)\/([\w.-]+?)(?:\.git)?$/.exec(path) ?? [];
  return user && repo ? { source, user, repo } : "A project on GitHub is user/repo, such as nodejs/node.";
}
