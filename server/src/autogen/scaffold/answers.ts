import { isCategoryName, isPackageName } from "../../pms/names";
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
      return "A listing is an http or https URL without a query or password, such as https://example.org/pub/.";
    }
    return { source, url: `${url.origin}${url.pathname.replace(/\/?$/, "/")}` };
  }
  const path = text.replace(/^(?:https?:\/\/|git@)?github\.com[/:]([^/]+\/[^/]+).*/, "$1");
  const [, user, repo] = /^([\w-]+)\/([\w.-]+?)(?:\.git)?$/.exec(path) ?? [];
  return user && repo ? { source, user, repo } : "A project on GitHub is user/repo, such as nodejs/node.";
}

/** Parts of a listing's URL that say nothing of the project. */
const GENERIC_PART =
  /^(www|ftp|dl|cdn|pub|files?|dist(files)?|src|sources?|(down|up)loads?|releases?|archives?|tarballs?|stable|latest|v?\d[\d.x]*)$/i;

/** A valid package name for the project, or "" if none suggests itself. */
export function proposedName(upstream: Upstream): string {
  const name = projectOf(upstream)
    .toLowerCase()
    .replace(upstream.source === "pypi" ? /[-_.]+/g : /[^\w+-]+/g, "-")
    .replace(/^[-+]+|-+$/g, "");
  // A name may not end in what reads as a version.
  return [name, name.replace(/-(?=\d)/g, "")].find(isPackageName) ?? "";
}

function projectOf(upstream: Upstream): string {
  if (upstream.source === "pypi") return upstream.project;
  if (upstream.source !== "listing") return upstream.repo;
  const { hostname, pathname } = new URL(upstream.url);
  const parts = [...pathname.split("/").reverse(), ...hostname.split(".").slice(0, -1)];
  return (
    parts.find((part) => /^[\w.+-]+$/.test(part) && !GENERIC_PART.test(part))?.replace(/-v?\d+\.[\d.x]+$/, "") ?? ""
  );
}
