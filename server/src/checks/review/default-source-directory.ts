import { devmanualLink } from "../../pms/reference-links";
import { removeCommand } from "../edits/inherit";
import type { Rule } from "../rule";
import { offer } from "../source/fixes";
import { globalValuesOf } from "../source/queries";

const DEFAULT_VALUE = /^\$\{?WORKDIR\}?\/(\$\{?P\}?|\$\{?PN\}?-\$\{?PV\}?)\/?$/;

export const defaultSourceDirectory: Rule = {
  code: "DefaultSourceDirectory",
  severity: "hint",
  tag: "unnecessary",
  needs: "evaluation",
  help:
    "The ebuild sets `S` to `${WORKDIR}/${P}`, which is already its default value. Set it only if the sources " +
    "unpack into another folder.",
  fixHelp: "Removes the assignment.",
  example: { wrong: 'S="${WORKDIR}/${P}"', right: 'S="${WORKDIR}/${P}-src"' },
  reference: devmanualLink("ebuild-writing/common-mistakes", "adding-redundant-sworkdirp"),
  *ebuild({ syntax, evaluation }) {
    const [only, ...others] = globalValuesOf(syntax, "S");
    if (!only || others.length > 0 || only.node.append || only.node.value.type !== "Word") return;
    const value = only.node.value.text.replaceAll('"', "");
    if (!DEFAULT_VALUE.test(value)) return;
    if (evaluation.eclasses.some(({ source }) => /^[^#\n]*\bS[+:]?=/m.test(source.text))) return;
    yield {
      span: only.node,
      message: "This is the default value of `S`. Remove the assignment.",
      // `${S}file` works only with the slash.
      fixes: () => offer("Remove the assignment", removeCommand(syntax, only.node), !value.endsWith("/")),
    };
  },
};
