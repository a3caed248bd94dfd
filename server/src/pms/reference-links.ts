/** The specification, for what the devmanual does not cover. */
export const PMS_LINK = "https://projects.gentoo.org/pms/9/pms.html";

/** Portage's own manual, for what only Portage provides. */
export const PORTAGE_LINK = devmanualLink("eclass-reference/ebuild");

export function devmanualLink(page: string, section?: string): string {
  return withAnchor(`https://devmanual.gentoo.org/${page}/index.html`, section);
}

/** The anchor of a section is its title in lower case, without punctuation and with hyphens between the words. */
export function pmsLink(section: string): string {
  return withAnchor(PMS_LINK, section);
}

/** `policy` is a number such as "pg0103". */
export function policyLink(page: string, policy: string): string {
  return withAnchor(`https://projects.gentoo.org/qa/policy-guide/${page}.html`, policy);
}

export function pythonGuideLink(page: string, section?: string): string {
  return withAnchor(`https://projects.gentoo.org/python/guide/${page}.html`, section);
}

export function glepLink(number: number, section?: string): string {
  return withAnchor(`https://www.gentoo.org/glep/glep-${String(number).padStart(4, "0")}.html`, section);
}

function withAnchor(url: string, anchor: string | undefined): string {
  return anchor ? `${url}#${anchor}` : url;
}
