import { fitsName } from "../../../base/limits";
import type { BuildOption, OptionSystem } from "./build-system";

const CMAKE_FILE = /(?:^|\/)CMakeLists\.txt$|\.cmake(?:\.in)?$/;
const NOT_THE_PROJECT =
  /(?:^|\/)(?:3rd_?party|third[-_]?party|extern(?:als?)?|vendor|deps|contrib|examples?|tests?)\//i;
const STRING_OR_COMMENT = /("(?:\\[^]|[^"\\])*"?)|\\.|#\[(=*)\[[^]*?(?:\]\2\]|$)|#.*/g;
/** Projects wrap `option` in macros of their own, which mostly keep the word and the order of its arguments. */
const OPTION = /^[ \t]*(?:\w+_)?option[ \t]*\(\s*"?([\w${}-]+)"?(?:\s+"(?:\\[^]|[^"\\])*")?\s*([^\s)]*)/gim;
const CACHED_SWITCH = /^[ \t]*set[ \t]*\(\s*([\w${}-]+)\s+(\S+)\s+CACHE\s+BOOL\s+"[^"]*"\s*\)/gim;
/** CMake and its modules read these, whether or not the project names them. */
const BUILT_IN =
  /^(?:CMAKE_|FETCHCONTENT_|BUILD_SHARED_LIBS$|Python\d?_|PYTHON_|Boost_)|^(?!.*ENABLE_).*_(?:DIR|ROOT)$/;

export const CMAKE: OptionSystem = {
  title: "CMake",
  program: "cmake",
  folderVariable: "CMAKE_USE_DIR",
  ifUnknown: "CMake will ignore it.",
  read(sources, folder) {
    const { archive } = sources;
    // A project in a subfolder may include what lies above it.
    const texts = archive.paths.filter((path) => CMAKE_FILE.test(path)).map((path) => archive.read(path));
    if (texts.length === 0 || texts.includes(undefined)) return undefined;
    const code = texts.map(withoutComments).join("\n");
    const words = new Set(code.match(/\w+(?:-\w+)*/g)?.flatMap((word) => [word, ...word.split("-")]));
    const computed = [...optionsIn(code).keys()].filter(isComputed).flatMap(patternOf);
    const own = sources.paths.filter(
      (path) => path.startsWith(folder) && CMAKE_FILE.test(path) && !NOT_THE_PROJECT.test(path.slice(folder.length)),
    );
    const options = optionsIn(own.map((path) => withoutComments(sources.read(path))).join("\n"));
    return {
      declared: new Map([...options].filter(([name]) => !isComputed(name) && !BUILT_IN.test(name))),
      mayUse(name) {
        const [, dependency] = /^CMAKE_(?:DISABLE|REQUIRE)_FIND_PACKAGE_(.+)/.exec(name) ?? [];
        if (dependency !== undefined) return words.has(dependency);
        if (name === "BUILD_TESTING" && /\bCTest\b|\bKDECMakeSettings\b/.test(code)) return true;
        return BUILT_IN.test(name) || words.has(name) || computed.some((pattern) => pattern.test(name));
      },
    };
  },
};

function withoutComments(text = ""): string {
  return text.replace(STRING_OR_COMMENT, (match) => (match.startsWith("#") ? "" : match));
}

function optionsIn(code: string): Map<string, BuildOption> {
  return new Map(
    [...code.matchAll(OPTION), ...code.matchAll(CACHED_SWITCH)]
      .filter(([, name = ""]) => fitsName(name))
      .map(([, name = "", value = ""]) => {
        const initial = /^"?(on|off|true|false|yes|no|[01])"?$/i.exec(value || "OFF")?.[1];
        return [name, { initial }];
      }),
  );
}

function isComputed(name: string): boolean {
  return /[${}]/.test(name);
}

/** None for a macro's own `option(${name})`, which would match all. */
function patternOf(name: string): RegExp[] {
  const parts = name.split(/\$\{.*\}/);
  return /[a-z]/i.test(parts.join("")) && !isComputed(parts.join("")) ? [new RegExp(`^${parts.join(".+")}$`)] : [];
}
