import { removeWord } from "../../changes/edits";
import { glepLink } from "../../pms/reference-links";
import { LAYOUT_KEYS } from "../../repository/profile-files/layout-keys";
import { BROKEN_HASHES } from "../package/manifest";
import type { Rule } from "../rule";
import { closestName } from "../suggestions";
import { inRepository, unknownWord } from "./subject";

const deprecatedRepoHash: Rule = {
  code: "DeprecatedRepoHash",
  severity: "warning",
  checks: ["RepoManifestHashCheck"],
  tag: "deprecated",
  help: "`manifest-hashes` in layout.conf asks for a hash that is too weak or no longer supported. Use `BLAKE2B SHA512`.",
  fixHelp: "Removes the hash.",
  example: {
    path: "metadata/layout.conf",
    wrong: "manifest-hashes = SHA512 WHIRLPOOL",
    right: "manifest-hashes = BLAKE2B SHA512",
  },
  reference: glepLink(82),
  document: inRepository(({ format, rows, source }) =>
    rows
      .flatMap(({ words: [key, ...values] }) => (format === "layout" && key.text === "manifest-hashes" ? values : []))
      .filter(({ text }) => BROKEN_HASHES.includes(text.toUpperCase()))
      .map((span) => ({
        span,
        message: `The hash \`${span.text}\` is deprecated.`,
        fixes: () => [{ title: `Remove \`${span.text}\``, isSafe: false, edits: [removeWord(source.text, span)] }],
      })),
  ),
};

const invalidLayoutSetting: Rule = {
  code: "InvalidLayoutSetting",
  severity: "warning",
  help:
    "A line of layout.conf has no `=`, has a key that looks like a typo for a known one, or has a value that its " +
    "key does not accept. The package manager silently ignores such a line.",
  fixHelp: "Replaces the unknown word with the most similar key or value.",
  example: { path: "metadata/layout.conf", wrong: "thin-manifests = yes", right: "thin-manifests = true" },
  reference: glepLink(82),
  document: inRepository(function* ({ format, rows, source }) {
    for (const row of format === "layout" ? rows : []) {
      const [key, value] = row.words;
      const { values = [], isChoice } = LAYOUT_KEYS.get(key.text) ?? {};
      const after = source.text.slice(key.end, value?.pos);
      if (!/^[ \t]*=/.test(after)) {
        yield { span: row, message: "Each line of this file has the form `key = value`." };
      } else if (!LAYOUT_KEYS.has(key.text) && closestName(key.text, LAYOUT_KEYS.keys())) {
        // Other tools have keys of their own, so only a near miss is reported.
        yield unknownWord(key, `The key \`${key.text}\` has no meaning.`, LAYOUT_KEYS.keys());
      } else if (isChoice && value && !values.includes(value.text.toLowerCase())) {
        yield unknownWord(value, `\`${key.text}\` is one of ${values.join(", ")}.`, values);
      }
    }
  }),
};

export const layoutRules: readonly Rule[] = [deprecatedRepoHash, invalidLayoutSetting];
