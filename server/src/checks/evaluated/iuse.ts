import { expandPrefixOf } from "../../analysis/dry-run/flags";
import type { Analysis } from "../../analysis/model";
import { parentOf } from "../../base/paths";
import { lifetimeOf } from "../../pms/eapi";
import { isUseFlagName, withoutDefault } from "../../pms/names";
import { devmanualLink, pmsLink } from "../../pms/reference-links";
import { defaultMaintainer } from "../../repository/maintainer";
import { metadataXmlBeside } from "../../repository/metadata-xml";
import { addFlagEdits, writeMetadataXml } from "../../repository/metadata-xml-writer";
import type { Fix, Rule } from "../rule";
import { offer } from "../source/fixes";
import { completeRepository, findingOn, replaceWith, unknownName } from "./values";

const checks = ["IuseCheck"];

function flagsOf({ evaluation, eapi }: Analysis) {
  const value = evaluation.metadata.IUSE;
  return value.words
    .filter(({ isKnown }) => isKnown)
    .map((word) => ({ value, word, name: eapi?.iuseDefaults ? withoutDefault(word.text) : word.text }));
}

const invalidUseFlags: Rule = {
  code: "InvalidUseFlags",
  severity: "error",
  checks,
  help:
    "A word in IUSE is not a valid name for a USE flag. A name starts with a letter or a digit, and may go on with " +
    "letters, digits and the characters `+_@-`. A `+` before the name turns the flag on by default.",
  example: { wrong: 'IUSE="doc, ssl"', right: 'IUSE="doc ssl"' },
  reference: pmsLink("use-flag-names"),
  *ebuild(analysis) {
    for (const { value, word, name } of flagsOf(analysis)) {
      if (isUseFlagName(name)) continue;
      const message =
        !analysis.eapi?.iuseDefaults && isUseFlagName(withoutDefault(name))
          ? `Defaults in IUSE need EAPI ${lifetimeOf("iuseDefaults").since} or later.`
          : `\`${word.text}\` is not a flag. IUSE takes names of letters, digits and \`+_@-\`, separated by spaces.`;
      yield findingOn(value, word, message);
    }
  },
};

const badDefaultUseFlags: Rule = {
  code: "BadDefaultUseFlags",
  severity: "error",
  checks,
  help:
    "A flag in IUSE has a default that it should not have. A `-` before a flag does nothing, because flags are off " +
    "by default. A `+` before one of the `cpu_flags_*` flags builds code that the user's processor may be unable to " +
    "run.",
  fixHelp: "Removes the sign.",
  example: { wrong: 'IUSE="-doc"', right: 'IUSE="doc"' },
  reference: devmanualLink("general-concepts/use-flags", "iuse-defaults"),
  *ebuild(analysis) {
    for (const { value, word, name } of flagsOf(analysis)) {
      const isOff = word.text === `-${name}`;
      if (!isUseFlagName(name) || !(isOff || (word.text !== name && name.startsWith("cpu_flags_")))) continue;
      const reason = isOff ? "Flags are off by default" : "Only the user knows what the processor supports";
      yield findingOn(value, word, `${reason}. Write \`${name}\` without the sign.`, replaceWith(name, isOff));
    }
  },
};

const unknownUseFlags: Rule = {
  code: "UnknownUseFlags",
  severity: "error",
  checks,
  help:
    "A flag in IUSE is not described anywhere. Global flags are described in `profiles/use.desc`, and USE_EXPAND " +
    "flags in `profiles/desc/`. Describe a flag of the package's own in its metadata.xml.",
  fixHelp:
    "Describes the flag in metadata.xml, which is created if it is missing, or uses the most similar flag that " +
    "has a description.",
  example: {
    given: { "app-misc/widget/widget-1.0.ebuild": 'IUSE="gears"' },
    wrong: { "app-misc/widget/metadata.xml": "<pkgmetadata>\n</pkgmetadata>" },
    right: {
      "app-misc/widget/metadata.xml":
        '<pkgmetadata>\n\t<use>\n\t\t<flag name="gears">Draw turning gears</flag>\n\t</use>\n</pkgmetadata>',
    },
  },
  reference: devmanualLink("general-concepts/use-flags", "local-and-global-use-flags"),
  *ebuild(analysis) {
    const repository = completeRepository(analysis);
    if (!repository || repository.globalFlags().size + repository.expandFlags().size === 0) return;
    const isShared = (name: string) => repository.globalFlags().has(name) || repository.expandFlags().has(name);
    const others = flagsOf(analysis).filter(({ name }) => isUseFlagName(name) && !isShared(name));
    if (others.length === 0) return;
    const xml = metadataXmlBeside(analysis.workspace, analysis.source.path);
    if (xml?.hasErrors) return;
    const local = xml?.flags.map(({ name }) => name) ?? [];
    for (const { value, word, name } of others) {
      if (local.includes(name)) continue;
      const group = expandPrefixOf(analysis, name)?.slice(0, -1);
      // A repository that keeps no such descriptions lacks none.
      const isExpected = group ? repository.expandFlags().size > 0 : xml || repository.dialect.requiresMetadataXml;
      if (!isExpected) continue;
      const home = group ? `profiles/desc/${group}.desc` : "metadata.xml";
      const lack = group || xml ? ` in ${home}` : `, and the package has no ${home}`;
      const known = group ? [] : [...local, ...repository.globalFlags().keys()];
      const part = { pos: word.end - name.length, end: word.end };
      const finding = unknownName(value, part, `The flag \`${name}\` has no description${lack}.`, known);
      const describe = () => (group ? [] : describeFlag(analysis, name));
      yield { ...finding, fixes: () => [...describe(), ...(finding.fixes?.() ?? [])] };
    }
  },
};

/** The package's metadata.xml need not exist. */
function describeFlag({ workspace, source: ebuild }: Analysis, name: string): Fix[] {
  const path = `${parentOf(ebuild.path)}/metadata.xml`;
  const flag = { name, description: `Enable ${name} support` };
  const source = workspace.readSource(path);
  if (source) {
    const edits = addFlagEdits(source.text, flag).map((edit) => ({ ...edit, path }));
    return offer(`Describe \`${name}\` in metadata.xml`, edits);
  }
  const maintainer = defaultMaintainer(workspace, parentOf(path));
  const text = writeMetadataXml({ maintainers: maintainer ? [maintainer] : [], flags: [flag] });
  return [
    { title: `Create metadata.xml with \`${name}\``, isSafe: false, operations: [{ kind: "create", path, text }] },
  ];
}

export const iuseRules: readonly Rule[] = [invalidUseFlags, badDefaultUseFlags, unknownUseFlags];
