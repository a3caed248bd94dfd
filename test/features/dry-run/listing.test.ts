import { execFileSync } from "node:child_process";
import { describe, expect, it } from "vitest";
import { listingAsHtml } from "../../../client/src/dry-run/html";
import { sourceFromText } from "../../../server/src/base/source-file";
import { followedListing } from "../../../server/src/features/dry-run/following";
import type { Changeable, Listing, ListingOptions } from "../../../server/src/features/dry-run/model";
import { analysisOf, BUILD_DIRECTORY, dryRunOf } from "../../analysis/dry-run/support";
import type { Files } from "../../support/memory-host";

const FORGE = {
  "eclass/forge.eclass": `forge_heat() {
	einfo Heating
	mkdir -p "\${T}/coals"
	[[ -f stale ]] && eqawarn "Stale"
	bellows --blow
	elog "Mind the sparks"
}
forge_run() { "$@"; }
forge_src_compile() { rm ash; hammer; }
EXPORT_FUNCTIONS src_compile`,
};

function listingOf(text: string, options: ListingOptions = {}, files: Files = FORGE) {
  const { workspace, source } = analysisOf(text, files);
  return followedListing(workspace, source, options);
}

const marked = ({ change }: Changeable, text: string) => (change ? `[${change === "added" ? "+" : "-"}${text}]` : text);

const stepsIn = ({ phases }: Listing, phase = "src_compile") =>
  phases.find(({ name }) => name === phase)!.groups.flatMap(({ steps }) => steps);

const linesIn = ({ phases }: Listing) =>
  phases
    .find(({ name }) => name === "src_compile")!
    .groups.flatMap(({ summary, steps }) =>
      summary
        ? [`# ${summary}`]
        : steps.map((step) => marked(step, [step.name, ...step.arguments.map((a) => marked(a, a.text))].join(" "))),
    );

const compiling = (body: string, head = "") => `${head}\nsrc_compile() {\n${body}\n}\n`;
const messagesIn = ({ notices }: Listing) => notices.map(({ message }) => message);

describe("words", () => {
  it.for([
    ['cp "${S}"/a "${ED}/usr" "${WORKDIR}/other" -I"${T}"', "cp ${S}/a ${D}/usr ${WORKDIR}/other -I${T}"],
    ['cp "${S}_build" "${S}0" "${S}/a b"', 'cp ${S}_build ${WORKDIR}/widget-1.00 "${S}/a b"'],
    ['cp "${S}-build" "${S}-2"', "cp ${S}-build ${WORKDIR}/widget-1.0-2"],
    [`say "" "a b" "it's" '$HOME' '*'`, `say '' 'a b' "it's" '$HOME' '*'`],
    ['rm "${D}"/lib/*.la "a b"/*', "rm ${D}/lib/*.la 'a b/'*"],
    ['say "v$(date)" …', "say v… '…'"],
    ["say $'a\\nb\\e'", "say $'a\\nb\\E'"],
  ])("writes %s", async ([body, line]) => expect(linesIn(await listingOf(compiling(body!)))).toEqual([line]));

  it("are read back by bash as the arguments that the run has", async () => {
    const text = compiling(`say "" "a  b" "it's \\$x" '"\`\\' "\${S}/\\$(a) b" $'\\t'"\${D}" '#' '~' '{a,b}' -e ';'`);
    const [line] = linesIn(await listingOf(text));
    const env = { S: `${BUILD_DIRECTORY}/work/widget-1.0`, D: `${BUILD_DIRECTORY}/image`, PATH: process.env.PATH };
    const printed = execFileSync("bash", ["-c", `say() { printf '%s\\0' "$@"; }; ${line}`], { env, encoding: "utf8" });
    const { command } = dryRunOf(text).steps.find(({ command }) => command[0] === "say")!;
    expect(printed.split("\0").slice(0, -1)).toEqual(command.slice(1));
  });

  it("take the ebuild's own S", async () => {
    const listing = await listingOf(compiling('ls "${S}" "${WORKDIR}/${P}"', 'S="${WORKDIR}/src/"'));
    expect(linesIn(listing)).toEqual(["ls ${S}/ ${WORKDIR}/widget-1.0"]);
    expect(listing.sourceFolder).toBe("${WORKDIR}/src");
  });

  it("break a long command, and keep an option with its value", async () => {
    const listing = await listingOf(compiling(`tool -C dir --with-a=${"b".repeat(60)} last\ntool -C dir`));
    expect(stepsIn(listing).map((step) => [step.isLong, step.arguments.length])).toEqual([
      [true, 3],
      [false, 1],
    ]);
  });

  it("keep a subcommand, or a list of plain names, on the first line", async () => {
    const listing = await listingOf(compiling(`tool setup -${"b".repeat(60)}\ntool ${"README* NEWS.md ".repeat(9)}`));
    expect(stepsIn(listing)).toMatchObject([{ name: "tool setup" }, { name: "tool", isLong: false }]);
  });
});

describe("steps", () => {
  const text = compiling("mkdir own\nforge_heat\nforge_run rm given\nv=$(probe)", "inherit forge");

  it("fold an eclass's housekeeping, but not its tools, its announcements or the ebuild's commands", async () => {
    expect(linesIn(await listingOf(text))).toEqual([
      "mkdir own",
      "# 3 eclass steps: einfo, mkdir, eqawarn",
      "bellows --blow",
      "elog 'Mind the sparks'",
      "rm given",
    ]);
    expect(linesIn(await listingOf("inherit forge"))).toEqual(["# 1 eclass step: rm", "hammer"]);
  });

  it("fold an eclass's upkeep of a clone, but not its fetch", async () => {
    const files = { "eclass/clone.eclass": "clone() { addwrite /store; git init; git fetch origin; }" };
    expect(linesIn(await listingOf(compiling("clone", "inherit clone"), {}, files))).toEqual([
      "# 2 eclass steps: addwrite, git",
      "git fetch origin",
    ]);
  });

  it("are all there on request", async () => {
    const lines = linesIn(await listingOf(text, { showsAll: true }));
    expect(lines).toEqual(expect.arrayContaining(["einfo Heating", "probe"]));
  });

  it("include a tool that only hands its result to $( )", async () => {
    const body = "a=$(builder 3>&1 >&2)\nb=$(probe >/dev/null)\nc=$(probe 3>&1)";
    expect(linesIn(await listingOf(compiling(body)))).toEqual(["builder"]);
  });

  it("lead to their line, and to the ebuild's call", async () => {
    const steps = stepsIn(await listingOf(text));
    expect(steps[0]).toMatchObject({ link: { label: "ebuild:4" }, caller: undefined });
    expect(steps.find(({ name }) => name === "bellows")).toMatchObject({
      link: { label: "forge.eclass:5", uri: "file:///repo/eclass/forge.eclass", position: { line: 4, character: 1 } },
      caller: { label: "ebuild:5" },
    });
    expect(steps.filter(({ isCertain }) => !isCertain).map(({ name }) => name)).toEqual(["eqawarn"]);
  });

  it("end with the installed files", async () => {
    const { installed } = await listingOf(
      "src_install() {\ndobin b a a\ndosym a /usr/bin/c\nkeepdir /var/w\n[[ -f x ]] && dodoc x y\n[[ -f z ]] && dodir $(where)\ndoins -r conf.d z.md\n}",
    );
    expect(installed.map(({ text, isCertain }) => (isCertain ? text : `?${text}`))).toEqual([
      "/conf.d (with any content)",
      "/usr/bin/a",
      "/usr/bin/b",
      "/usr/bin/c -> a",
      "?/usr/share/doc/widget-1.0/{x,y}",
      "/var/w/",
      "/z.md",
    ]);
  });
});

describe("a switch of flags", () => {
  const text = compiling("use a || old\ntool $(use_enable a) --same\nuse a && new", 'IUSE="a b masked forced"');

  it("marks the steps and arguments that came and went", async () => {
    const listing = await listingOf(text, { use: ["a"], previousUse: [] });
    expect(linesIn(listing)).toEqual(["[-old]", "tool [---disable-a] [+--enable-a] --same", "[+new]"]);
    expect(listing.comparison).toBe('USE="a" changed 3 steps.');
  });

  it("says when nothing changed", async () => {
    expect((await listingOf(text, { use: ["b"], previousUse: [] })).comparison).toBe('USE="b" changed no step.');
  });

  it("has the flags of groups last", async () => {
    const { flags } = await listingOf('IUSE="zip colours_red a"');
    expect(flags.map(({ name }) => name)).toEqual(["a", "zip", "colours_red"]);
  });

  it("leaves masked and forced flags as they are", async () => {
    const { flags } = await listingOf(text, { use: ["masked", "-forced"] });
    expect(flags.slice(2)).toMatchObject([
      { name: "forced", isOn: true, fixedBy: "force" },
      { name: "masked", isOn: false, fixedBy: "mask" },
    ]);
  });
});

describe("notices", () => {
  it("are absent from a sound build", async () => {
    expect(await listingOf(compiling("emake"))).toMatchObject({
      notices: [],
      profile: expect.stringMatching(/:base$/),
    });
  });

  it("name the broken constraint, and mend it without undoing the last switch", async () => {
    const { notices } = await listingOf('IUSE="a b +c"\nREQUIRED_USE="a? ( b ) || ( b c )"', { use: ["a"] });
    expect(notices).toEqual([
      { severity: "error", message: "These flags break REQUIRED_USE: a? ( b )", remedy: ["b"] },
    ]);
  });

  it("tell of a die and of a misuse", async () => {
    const listing = await listingOf('src_install() {\ninsinto "${D}/etc"\ndie "No ${S}"\n}');
    expect(listing.notices).toMatchObject([
      { severity: "warning", link: { label: "ebuild:3" } },
      { severity: "error", message: "The build dies in src_install: No ${S}", link: { label: "ebuild:4" } },
    ]);
    expect(stepsIn(listing, "src_install")).toMatchObject([{ misuses: [expect.any(String)] }, { role: "die" }]);
  });

  it.for([
    ["inherit absent", /^absent.eclass was not found/],
    [compiling("while :; do :; done"), /^The run was stopped after more than/],
    [compiling("use a && while :; do :; done", "IUSE=a"), /^Under some flags the run is stopped/],
    [compiling("use a; for ((i = 0; i < 60000; i++)); do :; done", "IUSE=a"), /used up its budget after 1 set of/],
    ["die refused", /^Sourcing the ebuild fails: .*refused/],
  ] as const)("explain %s", async ([text, message]) => expect(messagesIn(await listingOf(text))[0]).toMatch(message));

  it("say that the profile of the settings does not exist", async () => {
    const { workspace, source } = analysisOf("");
    workspace.configure({ profile: "nowhere" });
    expect(messagesIn(await followedListing(workspace, source, {}))[0]).toMatch(/profile nowhere was not found/);
  });
});

it("keeps the last good listing while the text is half-typed, and still switches its flags", async () => {
  const { workspace, source } = analysisOf(compiling("tool $(usex a)", "IUSE=a"));
  const broken = sourceFromText(source.path, source.text.replace("tool", 'tool "'));
  expect(await followedListing(workspace, broken, {})).toMatchObject({ phases: [], isStale: true });
  await followedListing(workspace, source, {});
  const listing = await followedListing(workspace, broken, { use: ["a"] });
  expect([listing.isStale, ...linesIn(listing)]).toEqual([true, "tool yes"]);
  expect(messagesIn(listing)).toEqual([expect.stringMatching(/^The ebuild does not parse/)]);
});

it("runs a template's preview, and leads to the template's lines", async () => {
  const path = "app-misc/tool/templates/tool.tmpl";
  const template = "EAPI=8\n{# a\nremark #}\nsrc_compile() {\n\temake {{ name }}\n}\n";
  const { workspace } = analysisOf("", {
    "app-misc/tool/autogen.yaml": "rule:\n  generator: github-1\n  packages:\n    - tool\n",
    [path]: template,
  });
  const listing = await followedListing(workspace, workspace.readSource(`/repo/${path}`)!, {});
  expect(linesIn(listing)).toEqual(["emake tool"]);
  expect(stepsIn(listing)[0]?.link).toMatchObject({ label: "template:5", uri: `file:///repo/${path}` });

  workspace.setOpenDocument(sourceFromText(`/repo/${path}`, template.replace("}}", "")));
  const stale = await followedListing(workspace, workspace.readSource(`/repo/${path}`)!, {});
  expect([...linesIn(stale), ...messagesIn(stale)]).toEqual(["emake tool", expect.stringMatching(/does not render/)]);
});

it("keeps the ebuild's text as text on the page", async () => {
  const tag = '<img src="x">';
  const text = `IUSE='a"b'\nsrc_install() {\n'${tag}' '${tag}'\ndobin '${tag}'\ndie '${tag}'\n}`;
  const html = listingAsHtml(await listingOf(text), false);
  expect(html).not.toMatch(/<img|a"b/);
  expect(html).toContain("&#60;img src=&#34;x&#34;&#62;");
});
