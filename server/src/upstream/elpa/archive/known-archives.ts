export interface KnownArchive {
  /** As Emacs's `package-archives` calls it. */
  readonly name: string;
  readonly title: string;
  readonly url: string;
  readonly isSigned: boolean;
  /** A package's page has its name between these. */
  readonly page: readonly [start: string, end: string];
}

const gnuArchive = (name: string, title: string, url: string): KnownArchive => ({
  name,
  title,
  url,
  isSigned: true,
  page: [url, ".html"],
});

/** In the order in which they are searched. */
export const KNOWN_ARCHIVES: readonly KnownArchive[] = [
  gnuArchive("gnu", "GNU ELPA", "https://elpa.gnu.org/packages/"),
  gnuArchive("nongnu", "NonGNU ELPA", "https://elpa.nongnu.org/nongnu/"),
  {
    name: "melpa-stable",
    title: "MELPA Stable",
    url: "https://stable.melpa.org/packages/",
    isSigned: false,
    page: ["https://stable.melpa.org/#/", ""],
  },
];

/** The package that `url` is the page of. */
export function packageOfPage(url: string): { archive: KnownArchive; name: string } | undefined {
  const secure = url.replace(/^http:/, "https:");
  const archive = KNOWN_ARCHIVES.find(({ page: [start, end] }) => secure.startsWith(start) && secure.endsWith(end));
  const name = archive && secure.slice(archive.page[0].length, secure.length - archive.page[1].length);
  return archive && name && isElpaName(name) ? { archive, name } : undefined;
}

/** Emacs takes any symbol, but no other can stand in a URL and a file's name as it is. */
export function isElpaName(name: string): boolean {
  return /^[\w@][\w+.@-]{0,99}$/.test(name);
}
