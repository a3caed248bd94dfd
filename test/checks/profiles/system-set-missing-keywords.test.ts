import { it } from "vitest";
import { expectFindings } from "../../support/findings";

it("wants the keyword of each supported profile that has the package", () =>
  expectFindings(
    "SystemSetMissingKeywords",
    `
    //- profiles/profiles.desc
    amd64 base stable
    mips base dev
    hppa base exp
    x86 lean stable
    //! SystemSetMissingKeywords @ a/testing: \`amd64\`
    `,
    {
      files: {
        "profiles/arches.desc": "amd64 stable\nmips testing\n",
        "profiles/base/packages": "*a/testing\n*a/stable\n*a/vague\n",
        "profiles/lean/parent": "../base\n",
        "profiles/lean/packages": "-*a/testing\n-*a/stable\n",
        "a/testing/testing-1.ebuild": 'EAPI=8\nKEYWORDS="~amd64 ~mips"\n',
        "a/stable/stable-1.ebuild": 'EAPI=8\nKEYWORDS="amd64 mips"\n',
        "a/vague/vague-1.ebuild": 'EAPI=8\nKEYWORDS="$(unknown)"\n',
      },
    },
  ));
