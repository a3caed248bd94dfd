import { describe, it } from "vitest";
import { CLEAN_EBUILD, WIDGET_EBUILD } from "../../support/findings";
import { check, fix } from "./xml/samples";

describe("remote-ids", () => {
  const upstream = (type: string, id: string) =>
    `\t<upstream>\n\t\t<remote-id type="${type}">${id}</remote-id>\n\t</upstream>`;
  const ebuild = (text: string) => ({ [WIDGET_EBUILD]: `${CLEAN_EBUILD}${text}\n` });

  it("are names, not URLs", () =>
    fix(
      "InvalidRemoteID",
      upstream("github", "https://github.com/acme/widget.git"),
      upstream("github", "acme/widget"),
    ));

  it.each([
    ["https://github.com/acme/widget/archive/v1.tar.gz", "github", "acme/widget"],
    ["https://gitlab.com/acme/tools/widget/-/archive/1/widget.tar.gz", "gitlab", "acme/tools/widget"],
    ["https://files.pythonhosted.org/packages/source/w/widget/widget-1.tar.gz", "pypi", "widget"],
    ["https://downloads.sourceforge.net/project/widget/widget-1.tar.gz", "sourceforge", "widget"],
  ])("are read from %s", (url, type, id) =>
    fix(
      "MissingRemoteId",
      "\t<stabilize-allarches/>",
      `\t<stabilize-allarches/>\n${upstream(type, id)}`,
      ebuild(`SRC_URI="${url}"`),
    ),
  );

  it("are not read from patches, bundles, optional files or accounts", () =>
    check(
      "MissingRemoteId",
      "",
      ebuild(`HOMEPAGE="https://github.com/sponsors/acme"
        SRC_URI="https://github.com/a/b/1.patch https://github.com/a/b/w-deps.tar.xz doc? ( https://github.com/a/b/d.zip )"`),
    ));

  const withCrate = (crate: string, url: string) =>
    `declare -A GIT_CRATES=( [part]='${crate};abc;part-%commit%' )\nSRC_URI="${url} -> part.tar.gz"`;

  it.each([
    ["https://github.com/other/part", "https://github.com/other/part/archive/abc.tar.gz"],
    ["https://gitlab.com/other/part/", "https://gitlab.com/other/part/-/archive/abc/part-abc.tar.gz"],
    ["https://codeberg.org/other/part/archive/%commit%.tar.gz", "https://codeberg.org/other/part/archive/abc.tar.gz"],
  ])("are not read from the crate at %s", (crate, url) => check("MissingRemoteId", "", ebuild(withCrate(crate, url))));

  it("are the project's own, though a crate's URL is shorter", () => {
    const id = "a-long-name-of-a-maker/a-long-name-of-a-widget";
    const crate = withCrate("https://github.com/a/b", "https://github.com/a/b/archive/abc.tar.gz");
    return fix(
      "MissingRemoteId",
      "\t<stabilize-allarches/>",
      `\t<stabilize-allarches/>\n${upstream("github", id)}`,
      ebuild(`HOMEPAGE="https://github.com/${id}"\n${crate}`),
    );
  });
});
