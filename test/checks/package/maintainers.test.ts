import { describe, it } from "vitest";
import { check, fix, GENTOO } from "./xml/samples";

const PROJECTS = {
  ...GENTOO,
  "metadata/projects.xml": "<projects><project><email>tools@gentoo.org</email><name>Tools</name></project></projects>",
};

describe("maintainers in ::gentoo", () => {
  const entry = (type: string, email: string) => `<maintainer type="${type}"><email>${email}</email></maintainer>`;

  it("need a proxy", () =>
    check(
      "MaintainerWithoutProxy",
      `${entry("person", "a@example.org")}\n${" ".repeat(33)}^^^^^^^^^^^^^ MaintainerWithoutProxy`,
      GENTOO,
    ));

  it("need someone to proxy", () =>
    check(
      "ProxyWithoutProxied",
      `${entry("project", "proxy-maint@gentoo.org")}\n${" ".repeat(34)}${"^".repeat(22)} ProxyWithoutProxied`,
      GENTOO,
    ));

  it("are content with both", () =>
    check(
      ["MaintainerWithoutProxy", "ProxyWithoutProxied", "MaintainerNeeded"],
      entry("person", "a@example.org") + entry("project", "proxy-maint@gentoo.org"),
      GENTOO,
    ));

  it("are marked when missing", () =>
    fix(
      "MaintainerNeeded",
      "\t<stabilize-allarches/>",
      "\t<!-- maintainer-needed -->\n\t<stabilize-allarches/>",
      GENTOO,
    ));

  it("lose the mark when found", () =>
    fix(
      "MaintainerNeeded",
      `<!-- maintainer-needed -->\n${entry("person", "a@example.org")}`,
      entry("person", "a@example.org"),
      GENTOO,
    ));

  it("have the right type", () =>
    fix("WrongMaintainerType", entry("person", "tools@gentoo.org"), entry("project", "tools@gentoo.org"), PROJECTS));

  it("name a project that exists", () =>
    fix(
      "NonexistentProjectMaintainer",
      entry("project", "tool@gentoo.org"),
      entry("project", "tools@gentoo.org"),
      PROJECTS,
    ));
});
