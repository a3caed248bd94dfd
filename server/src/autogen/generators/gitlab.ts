import { artifact } from "../values";
import { TRANSFORM } from "./github";
import { keys, type SharedGenerator } from "./model";
import { expand, sample } from "./pkginfo";

export const GITLAB: SharedGenerator = {
  name: "gitlab-v4-1",
  help: "The newest tag or release on a GitLab server. Files are always fetched from gitlab.freedesktop.org.",
  keys: keys({
    gitlab: {
      form: "map",
      isRequired: true,
      help: "The project on GitLab.",
      keys: keys(
        {
          query: {
            isRequired: true,
            values: ["tags", "releases"],
            isClosed: true,
            help: "Where the version comes from.",
          },
          server: "The server's host name.",
          user: "The owner. By default the package's name.",
          repo: "The repository. By default the package's name.",
          project_id: "The project's number, which `query: releases` needs.",
        },
        TRANSFORM,
      ),
    },
  }),
  complete: (pkginfo) =>
    sample(pkginfo, "artifacts", [artifact(expand(pkginfo, "https://example.org/{name}-{version}.tar.bz2"))]),
};
