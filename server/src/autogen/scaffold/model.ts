export type Source = "github-releases" | "github-tags" | "pypi" | "listing";

/** "python-majors" makes an ebuild for the newest release of every major version; the others make one. */
export type Style = "yaml" | "python" | "python-majors";

export interface NewAutogen {
  /** `category/name`. */
  readonly package: string;
  readonly source: Source;
  /** `user/repo` or its URL, a project on PyPI, or the URL of a listing. */
  readonly upstream: string;
  readonly style: Style;
}

export interface GitHubProject {
  readonly source: "github-releases" | "github-tags";
  readonly user: string;
  readonly repo: string;
}

export interface PypiProject {
  readonly source: "pypi";
  readonly project: string;
}

export type Upstream = GitHubProject | PypiProject | { readonly source: "listing"; readonly url: string };
