/** The specification, for what the devmanual does not cover. */
export const PMS_LINK = "https://projects.gentoo.org/pms/9/pms.html";

/** Portage's own manual, for what only Portage provides. */
export const PORTAGE_LINK = devmanualLink("eclass-reference/ebuild");

export function devmanualLink(page: string): string {
  return `https://devmanual.gentoo.org/${page}/index.html`;
}
