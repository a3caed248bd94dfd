import { replace } from "../../changes/edits";
import { devmanualLink } from "../../pms/reference-links";
import type { Rule } from "../rule";
import { offer } from "../source/fixes";
import { callsOfAny } from "../source/queries";

const COMPRESSED_DOC = /(\/usr\/share\/doc\/\S+?)(?<!\.tar)(\.(?:gz|bz2|xz|zst))(?![\w/])/;

export const compressedDocPath: Rule = {
  code: "CompressedDocPath",
  severity: "hint",
  help:
    "A message names a documentation file with a suffix such as `.bz2`. Users choose whether and how documentation " +
    "is compressed, so that file may not exist on their systems. Leave the suffix out, or exclude the file from " +
    "compression with `docompress -x`.",
  fixHelp: "Removes the suffix.",
  example: {
    wrong: 'pkg_postinst() {\n\telog "See /usr/share/doc/${PF}/README.bz2"\n}',
    right: 'pkg_postinst() {\n\telog "See README in /usr/share/doc/${PF}"\n}',
  },
  reference: devmanualLink(
    "ebuild-writing/common-mistakes",
    "referencing-the-full-path-to-documentation-files-that-could-be-compressed",
  ),
  *ebuild({ syntax }) {
    if (syntax.callsOf("docompress").length > 0) return;
    for (const word of callsOfAny(syntax, ["einfo", "elog", "ewarn"]).flatMap(({ args }) => args)) {
      const match = COMPRESSED_DOC.exec(word.text);
      if (!match) continue;
      const [whole, , suffix = ""] = match;
      const end = word.pos + match.index + whole.length;
      const span = { pos: end - suffix.length, end };
      // A command such as `bzcat FILE` needs more than a shorter name.
      const isCommand = /\b(b?z|xz|zstd)(cat|less)\b/.test(word.text);
      yield {
        span,
        message: `The file ends in \`${suffix}\` only for users who compress documentation that way. Name it without.`,
        fixes: () => (isCommand ? [] : offer(`Remove \`${suffix}\``, [replace(span, "")])),
      };
    }
  },
};
