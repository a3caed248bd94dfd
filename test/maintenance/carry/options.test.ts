import { describe, expect, it } from "vitest";
import { bumped, type Tree } from "./support";

const files = {
  "/m/eclass/cmake.eclass": `EXPORT_FUNCTIONS src_configure
    cmake_use_find_package() { echo "-DCMAKE_DISABLE_FIND_PACKAGE_$2=$(usex $1 OFF ON)"; }
    cmake_src_configure() { cmake -DOF_ECLASS=ON "\${mycmakeargs[@]}" "\${S}"; }`,
  "/m/eclass/meson.eclass": `EXPORT_FUNCTIONS src_configure
    meson_use() { usex $1 -D\${2-$1}={true,false}; }
    meson_src_configure() { meson setup "\${emesonargs[@]}"; }`,
};

async function compared(system: string, args: string, before: Tree, after: Tree, more: Tree = {}) {
  const array = system === "cmake" ? "mycmakeargs" : "emesonargs";
  const text = `inherit ${system}\nIUSE=x\nsrc_configure() {\nlocal ${array}=( ${args}\n)\n${system}_src_configure\n}`;
  const { body, notes = [], asked = [] } = await bumped(text, before, after, { files: { ...files, ...more } });
  expect(body).toBe(text);
  return [...asked, ...notes];
}

describe("a CMake option", () => {
  const lists = (text: string, more: Tree = {}) => ({ "CMakeLists.txt": text, ...more });
  const before = lists(
    'option(WITH_A "a" ON)\noption(OF_ECLASS "")\nfind_package(Foo)\ninclude(CTest)\noption(BUILD_TESTING "")',
  );

  it.each([
    ["-DWITH_A=$(usex x)", "WITH_A"],
    ["$(use x && echo -DWITH_A:BOOL=ON)", "WITH_A"],
    ["$(cmake_use_find_package x Foo)", "CMAKE_DISABLE_FIND_PACKAGE_Foo"],
  ])("in %s is named when it is dropped", async (args, name) => {
    expect(await compared("cmake", args, before, lists('# option(WITH_A "a" ON)\n#[[\nFoo\n]]'))).toEqual([
      `Upstream dropped the CMake option ${name}, which the ebuild passes. CMake will ignore it.`,
    ]);
  });

  it("that ends like one of CMake's own is named too", async () => {
    const told = await compared(
      "cmake",
      "-DENABLE_LOG_DIR=1 -DZ_DIR=a",
      lists('option(ENABLE_LOG_DIR "")\nif(Z_DIR)'),
      lists(""),
    );
    expect(told).toEqual([expect.stringContaining("dropped the CMake option ENABLE_LOG_DIR")]);
  });

  it("is read from the text when the eclass does not get as far as cmake", async () => {
    const stub = { "/m/eclass/cmake.eclass": "" };
    expect(await compared("cmake", "-DWITH_A=1 # -DOF_ECLASS=1", before, lists(""), stub)).toEqual([
      expect.stringContaining("dropped the CMake option WITH_A"),
    ]);
  });

  it.each<[string, Tree]>([
    ["-DWITH_A=ON", lists("", { "cmake/options.cmake": 'message("#") \nif(WITH_A)' })],
    ["-DWITH_A=ON", lists('option(WITH_${each} "")')],
    ["-DNEVER_KNOWN=ON -DBUILD_TESTING=OFF", lists("include(CTest)")],
    ["-DWITH_B=ON", lists('option(WITH_B "")', { "third_party/z/CMakeLists.txt": 'option(Z "")' })],
  ])("in %s needs no word", async (args, after) => {
    expect(await compared("cmake", args, before, after)).toEqual([]);
  });

  it("that is new is listed with its default", async () => {
    const after = lists(
      'OPTION( B "a \\"b\\" (c)"\n ON)\ncmake_dependent_option(C "" ${D} "B" OFF)\nset(E OFF CACHE BOOL "")',
    );
    expect(await compared("cmake", "", before, after)).toEqual([
      "Upstream added the CMake options B (ON), C, E (OFF).",
    ]);
  });
});

describe("a Meson option", () => {
  const before = {
    "meson.build": "",
    "meson_options.txt": "option('x', type: 'boolean')\noption('tls', type: 'combo', choices: ['a', 'b'])",
  };
  const args = "$(meson_use x) -Dtls=b -Db_lto=true";
  const options = (text: string) => ({ "meson.build": "", "meson.options": text });

  it("that is dropped or new is named", async () => {
    const after = options("# option('x')\noption(\n'y-z', description: 'option(#', type : 'feature')\noption('tls')");
    expect(await compared("meson", args, before, after)).toEqual([
      "Upstream dropped the Meson option x, which the ebuild passes. Meson will refuse it.",
      "Upstream added the Meson option y-z (auto).",
    ]);
  });

  it("that takes other values is named, unless it maps the old ones", async () => {
    const after = (more: string) =>
      options(`option('x', type: 'feature'${more})\noption('tls', type: 'combo', choices: ['b'])`);
    expect(await compared("meson", args, before, after(""))).toEqual([
      "The Meson option x now takes enabled, disabled, auto, and the ebuild passes false or true.",
    ]);
    expect(await compared("meson", args, before, after(", deprecated: {'true': 'enabled'}"))).toEqual([]);
  });

  it("is not compared when upstream has left Meson", async () => {
    expect(await compared("meson", args, before, { "CMakeLists.txt": "" })).toEqual([
      "No Meson project was found in the sources of 2.",
    ]);
  });
});
