import { repositoryUrlOf } from "./package-manifest";

export interface LinkOptions {
  /** The project's page on GitHub or GitLab, in any form that package.json's `repository` takes. */
  readonly repository?: Parameters<typeof repositoryUrlOf>[0] | undefined;
  /** For another forge: the URL below which it shows the repository's files. */
  readonly filesUrl?: string | undefined;
  /** For another forge: the URL below which it serves their raw contents. */
  readonly imagesUrl?: string | undefined;
}

/** The Extensions pane follows no relative link, so these arguments make vsce write the README's as URLs. */
export function readmeLinkArguments({ repository, filesUrl, imagesUrl }: LinkOptions): string[] {
  const page = repository === undefined ? undefined : checked(repositoryUrlOf(repository));
  const top = page && new URL(page).hostname.includes("gitlab") ? `${page}/-` : page;
  const files = filesUrl ?? (top && `${top}/blob/HEAD`);
  const images = imagesUrl ?? (top && `${top}/raw/HEAD`);
  if (files === undefined && images === undefined) return ["--no-rewrite-relative-links"];
  if (files === undefined || images === undefined) throw new Error("Give both --files-url and --images-url.");
  return ["--baseContentUrl", checked(files), "--baseImagesUrl", checked(images)];
}

function checked(text: string): string {
  const url = URL.canParse(text) ? new URL(text) : undefined;
  if (url?.username || url?.password) throw new Error("The repository's URL must not hold a user name or password.");
  if (url?.protocol === "https:" && !url.search && !url.hash) return text;
  throw new Error(`"${text}" is not a plain https URL. VS Code shows a README's images only from such a URL.`);
}
