import { expect, test } from "vitest";
import { runCli, temporaryFolder } from "../../support/cli";
import { CLEAN_REPOSITORY, expectFindings, expectFix } from "../../support/findings";

const FOLDER = "app-misc/widget";

test("an autogen.yml is reported for its name, and can be renamed", async () => {
  const [before, after] = [`//- ${FOLDER}/autogen.yml\nrule: [`, `//- ${FOLDER}/autogen.yaml\nrule: [`];
  await expectFindings(["MisnamedAutogen", "InvalidAutogenYaml"], `${before}\n//! MisnamedAutogen: autogen.yaml`);
  await expectFix("MisnamedAutogen", before, after);
});

test.for([
  ["check", `${FOLDER}/autogen.yml`],
  ["autogen", `${FOLDER}/autogen.yml`],
  ["autogen", FOLDER],
])("`%s %s` fails for the name", async (args) => {
  const root = temporaryFolder({ ...CLEAN_REPOSITORY, [`${FOLDER}/autogen.yml`]: "rule: [\n" });
  const { stdout, stderr, status } = await runCli(root, args);
  expect(stdout + stderr).toContain("metatools does not read");
  expect(status).toBeGreaterThan(0);
});
