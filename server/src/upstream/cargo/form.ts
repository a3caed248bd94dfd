import type { FormOption, GeneratorForm } from "../drafting/form";

export const CRATE_INDEX_OPTION: FormOption = {
  key: "indexUrl",
  flag: "--index-url <url>",
  help: "use this mirror of crates.io; give the URL of its sparse index",
};

export const cargoForm: GeneratorForm = {
  name: "cargo",
  help: {
    command: "generate an ebuild, metadata.xml and Manifest for a Rust project",
    name: "the crate's name on crates.io, or the path of a source tree, such as . or ./widget",
    version: "a version or a range such as '<3' (default: the newest final release)",
  },
  editorCommand: "generateFromCargo",
  namePrompt: "The crate's name on crates.io, or the URL of its page",
  nameIn: (text) => /\/crates?\/([^/?#]+)/.exec(text)?.[1] ?? text,
  problemOfName: (name) =>
    /^[a-z][\w-]*$/i.test(name)
      ? undefined
      : "A name starts with a letter, and has letters, digits, hyphens and underscores.",
  normalizeName: (name) => name.toLowerCase().replaceAll("_", "-"),
  tree: { editorCommand: "generateFromCargoProject", markers: ["Cargo.toml"], prompt: "Choose a Cargo project" },
  generatesDependencies: false,
  writesAutogens: false,
  options: [CRATE_INDEX_OPTION],
};
