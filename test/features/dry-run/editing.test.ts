import { describe, expect, it } from "vitest";
import type { MarkupContent } from "vscode-languageserver-types";
import { followedListing } from "../../../server/src/features/dry-run/following";
import { edited, language, requestIn } from "../../support/requests";

const HEAD = 'EAPI=8\nFORGE_FUEL=coal\ninherit forge\nIUSE="+ssl doc"\nMODE=global\n';
const phase = (body: string) => requestIn(`${HEAD}src_compile() {\n${body}\n}\n`);
const hoverOf = (request: ReturnType<typeof phase>) => (language.hover(request)?.contents as MarkupContent).value;

function withHints(request: ReturnType<typeof phase>) {
  const edits = language
    .inlayHints(request)
    .map(({ position, label }) => ({ range: { start: position, end: position }, newText: `«${label}»` }));
  return edited(request.source.text, edits).split("\n")[6];
}

describe("hover in a phase", () => {
  it.for([
    ['local a=( -x )\nuse ssl && a+=( -y )\ntool "${‸a[@]}"', "with the default flags, `${a[@]}` is `-x -y`."],
    ["for f in a b; do tool $‸f; done", "`$f` is in turn `a`, `b`."],
    ["for f in {1..20}; do tool $‸f; done", "`7`, `8`, `…`."],
    ["MODE=phase\ntool ${‸MODE}", "`${MODE}` is `phase`."],
    ['local d="${S}/$(date)"\ntool ${‸d}', "`${d}` is `${S}/…`."],
    ["tool ${‸D}", "is `/var/tmp/portage/app-misc/widget-1.0/image`."],
  ])("gives the value in %s", ([body, text]) => expect(hoverOf(phase(body!))).toContain(text));

  it.for(["tool ${‸MODE}", "local a=$(date)\ntool ${‸a}", "local a=1\nuse doc && tool ${‸a}"])(
    "adds nothing to %s",
    (body) => expect(hoverOf(phase(body))).not.toContain("Here"),
  );
});

describe("inlay hints in a phase", () => {
  it.for([
    "tool $(use_enable ssl)«= --enable-ssl» $(use_with doc manual)«= --without-manual»",
    'tool -Da=$(usex ssl $(usex doc 1 2) 3)«= 2» $(usev doc)«= ""» "$(forge_use ssl tls)«= +tls»"',
    "for f in ssl doc; do tool $(usex ${f})«= yes | no»; done",
    "tool $(pkg-config --libs ssl) $(echo plain); use doc && tool $(usex ssl)",
  ])("%s", (line) => expect(withHints(phase(line.replace(/«.*?»/g, "")))).toBe(line));
});

it("hover and hints take the flags of the view", async () => {
  const request = phase("local a=$(usex ssl); tool ${‸a}");
  await followedListing(request.workspace, request.source, { use: ["-ssl"] });
  expect(withHints(request)).toContain("«= no»");
  expect(hoverOf(request)).toContain('with USE="-ssl", `${a}` is `no`.');
});
