import { describe, expect, it } from "vitest";
import { scopesOf } from "../support/tokenizer";

/** `«text:scope»` expects a scope that starts so on all of the text, and `«text:!scope»` on none of it. */
async function check(grammar: string, marked: string) {
  const MARK = /«([^»]*):(!?)([\w.-]+)»/g;
  const scopes = await scopesOf(grammar, marked.replace(MARK, "$1"));
  const marks = [...marked.matchAll(MARK)];
  expect(marks).not.toEqual([]);
  for (const { 1: text, 2: negation, 3: scope, index } of marks) {
    const start = marked.slice(0, index).replace(MARK, "$1").length;
    for (const found of scopes.slice(start, start + text.length)) {
      expect(
        found.some((name) => name.startsWith(scope)),
        `${text} is ${found.join(" ")}`,
      ).toBe(!negation);
    }
  }
}

describe.each(["source.ebuild", "source.eclass"])("%s", (grammar) => {
  it.each([
    'RDEPEND="«!!:keyword.control.blocker»«>=:keyword.operator.comparison»«dev-libs/:entity.name.namespace»a-1"',
    'DEPEND="~dev-libs/«lib-2d:entity.name.type.package»«-1.2_rc3-r1:constant.numeric»«:0/1=:storage.type.slot»"',
    'DEPEND="media-fonts/«font-100dpi:entity.name.type.package» =a/«b:entity.name.type»-«${PV}:variable»"',
    'BDEPEND="a/b[«ssl:variable.other.enummember»«(+)?,-:keyword.operator»«x:variable.other.enummember»]"',
    'PDEPEND="\n\t«ssl?:keyword.control» «(:keyword.operator» «||:keyword.control» ( «a/:entity.name» ) )\n"\n«S:!string»=x',
    "RDEPEND=\"$(«python_gen_cond_dep:entity.name.function» '\n«dev-python/:entity.name»a[«${U}:variable»]\n')\"\n«S:!string»=x",
    'COMMON_DEPEND="«a/:entity.name.namespace»b"',
    '[[ ${PV} == 9999 ]] && BDEPEND+=" «a/:entity.name.namespace»b"',
    'case ${EAPI} in\n\t7) BDEPEND="«a/:entity.name.namespace»b" ;;\nesac\n«# end:comment»',
    'DESCRIPTION="«input/output:!entity»"',
    '«# RDEPEND="a/b":comment»\n# «inherit:!keyword» a',
    'IUSE="«+:keyword.operator»«ssl:variable.other.enummember»"\nREQUIRED_USE="«^^:keyword.control» ( a b )"',
    'KEYWORDS="«-*:keyword.control.disabled» «amd64:constant.language» «~arm64:string.other.testing» «*:constant»"',
    'SRC_URI="«doc?:keyword.control» ( https://example.org/«get?:!keyword» «->:keyword.control» a.tar )"',
    "«inherit:keyword.control.import» «git-r3:entity.name.type.eclass» «# why:comment»",
    "«inherit:keyword» a \\\n\t«llvm.org:entity.name.type.eclass» «${MORE}:variable»\n«S:!meta.inherit»=x",
    "[[ ${PV} == 9999 ]] && «inherit:keyword» «a:entity.name.type»; «echo:!meta.inherit» «inherit:!keyword» b",
    "f() {\n\tcat <<-EOF\n\t«inherit:!keyword» dark\n\tEOF\n}",
    "«EXPORT_FUNCTIONS:keyword» «src_test:support.function.phase»",
    "«src_install:support.function.phase»() {\n\t«# note:comment»\n}\n«src_other:!support.function.phase»() { :; }",
    "if true; then\n«my-tool_:entity.name.function»«pkg_setup:support.function.phase»() { :; }\nfi",
    "# «@FUNCTION::storage.type.documentation» «my_run:entity.name.type»\n# «@INTERNAL:storage.type»\n# «a@B:!storage»",
    "cat <<-\\EOF > a\n\t«it's $data:string»\n\tEOF\n«# end:comment»",
    'f() {\n\tlocal «a:variable»=(\n\t\t«-DWITH_SSL=:!entity»$(«usex:entity» ssl) «# why:comment»\n\t\t«CC=:!entity»«")":string»\n\t)\n}\n«S:variable»=x',
    "A+=( «--with-x=:string.unquoted»1 «-Db.c:BOOL=:!entity»ON )",
    "cat - <<<«$'a\\n#b':string» >/dev/null\n«S:!string»=x",
  ])("%j", (marked) => check(grammar, marked));
});

it("the Manifest grammar tells an entry's fields apart", () =>
  check(
    "source.ebuild-manifest",
    "«DIST:keyword» «a-1.tar.gz:string» «120:constant.numeric» «BLAKE2B:storage» «0aff:comment» «SHA512:storage» 1b",
  ));

it("the grammar of evaluated metadata colours each value as an ebuild's", () =>
  check(
    "source.ebuild-metadata",
    "«# a/b-1:comment»\n«DESCRIPTION:markup»  «a/b:!entity»\nRDEPEND\n    «# from a.eclass:comment»\n" +
      "    «a/:entity.name.namespace»b\n    «<unknown>:invalid»\nIUSE         «ssl:variable»",
  ));

describe("profiles", () => {
  it.each([
    "«# Why.:comment»\n«->=:keyword.operator»«dev-libs/:entity.name.namespace»«lib-2d:entity.name.type.package»«-1.2-r1:constant.numeric»«:2:storage.type.slot»",
    "«*/:entity.name.namespace»*«::gentoo:storage.modifier» «CARDS::storage.type» «-:keyword.operator»«ssl:variable.other» «~amd64:string.other.testing» «# why:comment»",
    "«move:keyword.control» «a/:entity.name.namespace»b «c/:entity.name.namespace»d",
    "«ssl:variable.other» - «Use input/output of C#:string.unquoted»",
    "«../../base:string.other.path»\n«amd64:constant.language» «default/linux:string.other.path» «stable:keyword»",
  ])("%j", (marked) => check("source.ebuild-profile", marked));

  it.each([
    '«USE:variable.other.assignment»="«${USE}:variable.other» «-:keyword.operator»«a:string»\n\t«b:string»" «# it\'s:comment»\n«A:!string»=1',
    "«thin-manifests:variable.other.assignment» = «true:constant.language»",
  ])("%j", (marked) => check("source.ebuild-settings", marked));
});
