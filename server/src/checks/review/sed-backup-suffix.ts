import { devmanualLink } from "../../pms/reference-links";
import type { Rule } from "../rule";
import { offerToWrite } from "../source/fixes";

export const sedBackupSuffix: Rule = {
  code: "SedBackupSuffix",
  severity: "warning",
  help:
    "`sed` is called with more letters directly after `-i`. It takes those letters as the suffix for a backup file, " +
    "and not as options. So `sed -ie` leaves a copy of the file behind, which may get installed, and `sed -iE` does " +
    "not turn on extended regular expressions.",
  fixHelp: "Writes `-e` as a separate option, or drops the suffix. Neither changes how sed edits the file.",
  example: {
    wrong: "src_prepare() {\n\tdefault\n\tsed -ie 's/-O3//' Makefile || die\n}",
    right: "src_prepare() {\n\tdefault\n\tsed -i -e 's/-O3//' Makefile || die\n}",
  },
  reference: devmanualLink("tools-reference/sed"),
  *ebuild({ syntax }) {
    for (const { args } of syntax.callsOf("sed")) {
      for (const [index, word] of args.entries()) {
        const [, options, suffix] = /^(-[Ernsz]*i)([Ernsz]*e|[Ernsz]+)$/.exec(word.text) ?? [];
        if (!options || !suffix) continue;
        // Any other option would change what the script does: with `-n`, it empties the file.
        const precedesScript = suffix === "e" && args.findIndex(({ text }) => !text.startsWith("-")) === index + 1;
        const meant = precedesScript ? `${options} -e` : options;
        const advice = suffix === "e" ? "" : `, and \`-${suffix}\` apart if the script needs it`;
        yield {
          span: word,
          message: `\`${word.text}\` keeps a backup whose name ends in \`${suffix}\`. Write \`${meant}\`${advice}.`,
          fixes: () => offerToWrite(word, meant),
        };
      }
    }
  },
};
