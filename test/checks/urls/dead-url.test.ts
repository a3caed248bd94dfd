import { expect, test } from "vitest";
import { checkUrls, ebuildWith, failure, redirect, withUpstream } from "../../support/urls";

const HOME = "https://a.example/";
const EBUILD = ebuildWith(`HOMEPAGE="${HOME}"`);

test.each([404, 410, redirect("/gone")])("finds %j", async (reply) => {
  expect((await checkUrls(EBUILD, { [HOME]: reply })).found).toEqual([`DeadUrl ${HOME}`]);
});

test.each([
  ...[400, 401, 403, 405, 418, 429, 451, 500, 503],
  { status: 404, headers: { "cf-mitigated": "challenge" } },
  redirect(HOME),
  redirect("http://["),
  redirect("ftp://a.example/"),
  ...["ECONNREFUSED", "ETIMEDOUT", "ENETUNREACH", "EAI_AGAIN"].map((code) => failure(code)),
  failure("ENOTFOUND", "a.example"),
])("has only a doubt about %j", async (reply) => {
  const { found, doubts, summary } = await checkUrls(EBUILD, { [HOME]: reply });
  expect(found).toEqual([]);
  expect(doubts).toEqual([expect.stringContaining(HOME)]);
  expect(summary).toBe("Tried 1 URL, and 1 gave no clear answer.");
});

test("an unknown host is dead while another answers, unless it is the proxy", async () => {
  const { found } = await checkUrls(ebuildWith(`HOMEPAGE="${HOME} https://b.example/ https://c.example/"`), {
    [HOME]: 200,
    "https://b.example/": failure("ENOTFOUND", "b.example"),
    "https://c.example/": failure("ENOTFOUND", "proxy.example"),
  });
  expect(found).toEqual(["DeadUrl https://b.example/"]);
});

test("one mirror with the file is enough", async () => {
  const fixture = `${ebuildWith('SRC_URI="mirror://depot//a.tgz mirror://depot/b.tgz mirror://depot/c.tgz"')}//- profiles/thirdpartymirrors
depot https://a.example https://b.example/`;
  const { found } = await checkUrls(fixture, { "https://b.example/a.tgz": 200, "https://a.example/c.tgz": 503 });
  expect(found).toEqual(["DeadUrl mirror://depot/b.tgz"]);
});

test("tries the URLs and remote-ids of metadata.xml", async () => {
  const { found } = await checkUrls(
    withUpstream(
      `<doc>${HOME}</doc><bugs-to>mailto:bugs@a.example</bugs-to><remote-id type="github">pots/jug</remote-id>` +
        '<remote-id type="pypi">jug</remote-id><remote-id type="cpan-module">Jug</remote-id>',
    ),
    { "https://pypi.org/project/jug/": 200 },
  );
  expect(found).toEqual([`DeadUrl ${HOME}`, "DeadUrl pots/jug"]);
});

test("shows no password", async () => {
  const { reports } = await checkUrls(ebuildWith('HOMEPAGE="https://me:secret@a.example/"'), {});
  expect(reports[0]?.message).toBe(`\`${HOME}\` is dead: the server answers 404 Not Found.`);
});
