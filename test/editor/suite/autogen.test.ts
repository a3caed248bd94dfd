import assert from "node:assert/strict";
import { createHash } from "node:crypto";
import { existsSync, readdirSync } from "node:fs";
import { createServer } from "node:http";
import type { AddressInfo } from "node:net";
import { join } from "node:path";
import * as vscode from "vscode";
import { gitHubProject } from "../../support/upstreams";
import { applyPlanOf, createRepository, eventually, extension, openFile, rangeOf } from "../support";
import { readText, replaceText, run } from "../support";

const EBUILD = `# Distributed under the terms of the GNU General Public License v2

EAPI=7

DESCRIPTION="A JavaScript runtime"
HOMEPAGE="https://nodejs.org/"
SRC_URI="https://github.com/nodejs/node/archive/refs/tags/v\${PV}.tar.gz -> \${P}.tar.gz"
S="\${WORKDIR}/node-\${PV}"

LICENSE="MIT"
SLOT="0"
KEYWORDS="*"

src_configure() {
	local options=( --prefix="\${EPREFIX}"/usr --shared-zlib )
	einfo "Configuring with \${#options[@]} options"
	./configure "\${options[@]}" || die
}
`;

const SCHEDULE = "https://raw.githubusercontent.com/nodejs/Release/main/schedule.json";
const READ_SCHEDULE = `schedule = await hub.pkgtools.fetch.get_page("${SCHEDULE}", is_json=True)
	today = date.today().isoformat()
	supported = {line[1:] for line, dates in schedule.items() if "lts" in dates and today <= dates["end"]}
	for version in newest`;

// Two majors are only on the second page.
const TAGS = [...Array.from({ length: 101 }, (_, minor) => `v23.${100 - minor}.0`), "v22.9.0", "v22.10.0", "v18.1.0"];
const ROUTES: ReturnType<typeof gitHubProject> = {
  ...gitHubProject("nodejs/node", [{ tag: "v24.0.0", prerelease: true }, ...TAGS]),
  [SCHEDULE.replace("https:/", "")]: {
    json: {
      v18: { lts: "2022-10-25", end: "2025-04-30" },
      v22: { lts: "2024-10-29", end: "9999-01-01" },
      v23: { end: "9999-01-01" },
    },
  },
};

const setStandIn = (address: string | undefined) =>
  vscode.workspace.getConfiguration("ebuild").update("autogen.standIn", address, vscode.ConfigurationTarget.Global);

describe("an autogen", () => {
  const server = createServer(({ url = "" }, response) => {
    const route = ROUTES[url];
    response.writeHead(route ? 200 : 404).end(route?.body ?? JSON.stringify(route?.json));
  });
  before(async () => {
    await new Promise<void>((resolve) => server.listen(0, "127.0.0.1", resolve));
    await setStandIn(`http://127.0.0.1:${(server.address() as AddressInfo).port}`);
  });
  after(async () => {
    server.close().closeAllConnections();
    await setStandIn(undefined);
  });

  it("grows from a Node.js ebuild to one for each major version, keyworded by the release schedule", async () => {
    const root = createRepository({ "profiles/repo_name": "core-kit\n", "net-libs/nodejs/nodejs-20.0.0.ebuild": "" });
    const folder = join(root, "net-libs/nodejs");
    const editor = await openFile(folder, "nodejs-20.0.0.ebuild");
    await editor.edit((edit) => edit.insert(new vscode.Position(0, 0), EBUILD));
    await editor.document.save();

    await applyPlanOf(run("ebuild.convertToAutogen"));
    assert.match(readText(folder, "templates/nodejs.tmpl"), /SRC_URI="\{\{ artifacts\[0\]\.src_uri \}\}"/);

    const answers = {
      package: "net-libs/nodejs",
      source: "github-releases",
      upstream: "nodejs/node",
      style: "python-majors",
    };
    await applyPlanOf(run("ebuild.newAutogen", undefined, answers));
    const autogen = (await openFile(folder, "autogen.py")).document;
    await replaceText(autogen, "import re\n", "import re\nfrom datetime import date\n");
    await replaceText(autogen, "for version in newest", READ_SCHEDULE);
    await replaceText(
      autogen,
      "artifacts=[tarball]",
      'artifacts=[tarball], unmasked=version.split(".")[0] in supported',
    );
    const template = (await openFile(folder, "templates/nodejs.tmpl")).document;
    await replaceText(template, 'KEYWORDS="*"', `KEYWORDS="{{ '*' if unmasked else '' }}"`);

    // The run saves both files, and gives the preview its values even though nothing is written.
    const discarded = run("ebuild.runAutogen");
    await eventually(() => extension().pendingPlan());
    await run("ebuild.discardPlan");
    await discarded;
    assert(!existsSync(join(folder, "Manifest")));

    const keywords = { "18.1.0": "", "22.10.0": "*", "23.100.0": "" };
    await openFile(folder, "templates/nodejs.tmpl");
    const preview = await vscode.workspace.openTextDocument(await run<vscode.Uri>("ebuild.openPreview"));
    const shown: Record<string, string> = {};
    for (const [version, value] of Object.entries(keywords)) {
      await run("ebuild.choosePreviewPackage", `nodejs-${version}`);
      await eventually(() => preview.getText().includes(`/v${version}.tar.gz -> nodejs-${version}.tar.gz"`));
      shown[version] = preview.getText();
      assert(shown[version].includes(`KEYWORDS="${value}"\n`) && shown[version].includes("${#options[@]}"));
    }

    await applyPlanOf(run("ebuild.runAutogen"));
    assert.equal(readdirSync(folder).filter((name) => name.endsWith(".ebuild")).length, 4);
    for (const version of Object.keys(keywords)) {
      assert.equal(readText(folder, `nodejs-${version}.ebuild`), shown[version]);
      const content = ROUTES[`/github.com/nodejs/node/archive/refs/tags/v${version}.tar.gz`]!.body!;
      const sha512 = createHash("sha512").update(content).digest("hex");
      const line = `^DIST nodejs-${version}.tar.gz ${content.length} BLAKE2B \\w{128} SHA512 ${sha512}$`;
      assert.match(readText(folder, "Manifest"), new RegExp(line, "m"));
    }
  });

  it("completes the hub, and shows a Python error at its line until that is edited", async () => {
    const text = "async def generate(hub, **pkginfo):\n\tprint(hub.pkgtools.fetch)\n\tpkginfo['absent']\n";
    const { document } = await openFile(
      createRepository({ "app-misc/tool/autogen.py": text }),
      "app-misc/tool/autogen.py",
    );
    await eventually(async () => {
      const position = rangeOf(document, "fetch").start;
      const { items } = await run<vscode.CompletionList>(
        "vscode.executeCompletionItemProvider",
        document.uri,
        position,
      );
      return items.some(({ label }) => label === "github.release_gen");
    });
    await run("ebuild.runAutogen");
    const problems = () => vscode.languages.getDiagnostics(document.uri);
    assert.deepEqual(
      problems().map(({ range, message }) => [document.getText(range), message]),
      [["pkginfo['absent']", "KeyError: 'absent'"]],
    );
    await replaceText(document, "absent", "name");
    await eventually(() => problems().length === 0);
  });
});
