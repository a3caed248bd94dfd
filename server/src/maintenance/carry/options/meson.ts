import { readMesonOptions, type MesonOption } from "../../../upstream/meson-options";
import type { BuildOption, OptionSystem } from "./build-system";

export const MESON: OptionSystem = {
  title: "Meson",
  program: "meson",
  folderVariable: "EMESON_SOURCE",
  ifUnknown: "Meson will refuse it.",
  read(sources, folder) {
    if (!sources.paths.includes(`${folder}meson.build`)) return undefined;
    const path = [`${folder}meson.options`, `${folder}meson_options.txt`].find((each) => sources.paths.includes(each));
    const text = path === undefined ? "" : sources.read(path);
    if (text === undefined) return undefined;
    const declared = new Map(readMesonOptions(text).map(optionOf));
    return { declared, mayUse: (name) => declared.has(name) };
  },
};

function optionOf({ name, type, value, choices, isDeprecated }: MesonOption): [string, BuildOption] {
  // `deprecated` may map the old values to new ones.
  return [
    name,
    { initial: value.join() || undefined, choices: isDeprecated || type === "array" ? undefined : choices },
  ];
}
