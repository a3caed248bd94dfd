import { expect, test } from "vitest";
import { checkUrls, ebuildWith, redirect, withUpstream } from "../../support/urls";

const [OLD, NEW] = ["https://old.example/", "https://new.example/"];

test("follows only the permanent redirects, and keeps the fragment", async () => {
  const web = { [OLD]: redirect(NEW, 308), [NEW]: redirect("/en", 302), [`${NEW}en`]: 200 };
  const { found, fix } = await checkUrls(ebuildWith(`HOMEPAGE="${OLD}#top"`), web);
  expect(found).toEqual([`RedirectedUrl ${OLD}#top`]);
  expect(fix).toEqual({ isSafe: false, text: ebuildWith(`HOMEPAGE="${NEW}#top"`) });
});

test.each([
  { [OLD]: redirect(NEW, 302), [NEW]: redirect("/en"), [`${NEW}en`]: 200 },
  { [OLD]: redirect(NEW), [NEW]: 403 },
])("accepts %j", async (web) => {
  expect((await checkUrls(ebuildWith(`HOMEPAGE="${OLD}"`), web)).found).toEqual([]);
});

test.each([
  [`${NEW}widget-1.0.tgz`, ebuildWith(`SRC_URI="${NEW}\${P}.tgz"`)],
  [`${NEW}renamed.tgz`, undefined],
  [`${NEW}$(id)/widget-1.0.tgz`, undefined],
])("keeps the variables and the distfile's name, and writes no code: %s", async (place, text) => {
  const web = { [`${OLD}widget-1.0.tgz`]: redirect(place), [place]: 200 };
  const { reports, fix } = await checkUrls(ebuildWith(`SRC_URI="${OLD}\${P}.tgz"`), web);
  expect(reports.map(({ code }) => code)).toEqual(["RedirectedUrl"]);
  expect(fix?.text).toBe(text);
});

test("finds a renamed remote-id, but not a page that only changed its form", async () => {
  const ids = '<remote-id type="github">pots/jug</remote-id><remote-id type="gitlab">pots/urn</remote-id>';
  const { found, fix } = await checkUrls(withUpstream(ids), {
    "https://github.com/pots/jug": redirect("/pans/jug"),
    "https://github.com/pans/jug": 200,
    "https://gitlab.com/pots/urn": redirect("/pots/urn/"),
    "https://gitlab.com/pots/urn/": 200,
  });
  expect(found).toEqual(["RedirectedUrl pots/jug"]);
  expect(fix?.text).toContain('"github">pans/jug<');
});
