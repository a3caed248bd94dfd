import js from "@eslint/js";
import { defineConfig } from "eslint/config";
import typescript from "typescript-eslint";

// A layer may import only from the rows below its own.
const LAYERS = [
  ["lsp", "cli"],
  ["protocol"],
  ["features"],
  ["checks"],
  ["maintenance"],
  ["autogen"],
  ["upstream"],
  ["query"],
  ["distfiles"],
  ["changes"],
  ["analysis"],
  ["repository"],
  ["pms"],
  ["shell", "jinja"],
  ["host"],
  ["base"],
];

const editorApi = { regex: "^vscode(-languageclient.*)?$", message: "Only client/ talks to VS Code." };
const connection = { regex: "^vscode-languageserver(/.*)?$", message: "Only lsp/ holds the connection." };
const outsideWorld = {
  regex: "^((node:)?(fs|child_process|https?|net|os|worker_threads)(/.*)?|undici)$",
  message: "Only host/ touches the disk, the network or processes.",
};

const serverInternals = {
  regex: "/server/(?!src/protocol/)",
  message: "Of the server, the client imports only protocol/.",
};

function layerRules(layer, row) {
  // The command line starts the language server. No other layer imports its neighbour in a row.
  const neighbours = layer === "cli" ? [] : LAYERS[row].filter((other) => other !== layer);
  const above = [...LAYERS.slice(0, row).flat(), ...neighbours];
  const upward = {
    regex: `^(\\.\\./)+(${[...above, "client"].join("|")})/`,
    message: "Imports point down the layers.",
  };
  const patterns = [editorApi, upward];
  if (layer !== "lsp") patterns.push(connection);
  if (layer !== "host") patterns.push(outsideWorld);
  return { files: [`server/src/${layer}/**`], rules: { "no-restricted-imports": ["error", { patterns }] } };
}

export default defineConfig(
  { ignores: ["dist", ".cache", ".vscode-test"] },
  js.configs.recommended,
  typescript.configs.strict,
  {
    files: ["client/src/**/*.ts", "server/src/**/*.ts", "scripts/**/*.ts"],
    languageOptions: { parserOptions: { projectService: true } },
    rules: {
      // `Rule` gives these their types, which the linter does not see inside an array.
      "@typescript-eslint/explicit-module-boundary-types": [
        "error",
        { allowedNames: ["ebuild", "eclass", "package", "category", "change", "document"] },
      ],
      "@typescript-eslint/no-floating-promises": "error",
      "@typescript-eslint/no-unsafe-assignment": "error",
      "@typescript-eslint/no-unsafe-member-access": "error",
      "@typescript-eslint/no-unsafe-return": "error",
    },
  },
  { files: ["test/**"], rules: { "@typescript-eslint/no-non-null-assertion": "off" } },
  LAYERS.flatMap((layers, row) => layers.map((layer) => layerRules(layer, row))),
  {
    files: ["client/src/**"],
    rules: { "no-restricted-imports": ["error", { patterns: [connection, serverInternals] }] },
  },
);
