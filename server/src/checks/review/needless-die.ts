import { devmanualLink } from "../../pms/reference-links";
import type { Rule } from "../rule";
import { offer } from "../source/fixes";
import { isBuiltinCommand, isRedefined } from "../source/queries";
import { commentsIn, isPieceOfCommand } from "./continuations";
import { dieAfter, mayBeNonfatal, removeDie } from "./statements";

const DIES_ITSELF = /^(do|new)[a-z.]+$|^(econf|emake|eapply|eapply_user|einstalldocs|unpack|keepdir|fowners|fperms)$/;

export const needlessDie: Rule = {
  code: "NeedlessDie",
  severity: "hint",
  tag: "unnecessary",
  help:
    "A helper such as `emake` or `dobin` is followed by `|| die`. Since EAPI 4 these helpers stop the build by " +
    "themselves when they fail, so the `die` never runs.",
  fixHelp: "Removes the `|| die`.",
  example: {
    wrong: "src_install() {\n\tdobin widget || die\n}",
    right: "src_install() {\n\tdobin widget\n}",
  },
  reference: devmanualLink("ebuild-writing/error-handling"),
  *ebuild(analysis) {
    const { syntax, eapi } = analysis;
    if (!eapi?.helpersDie) return;
    for (const call of syntax.commands) {
      const { name = "" } = call;
      const die = DIES_ITSELF.test(name) && isBuiltinCommand(analysis, name) && dieAfter(syntax, call.node);
      if (!die || isRedefined(analysis, name) || mayBeNonfatal(syntax, call)) continue;
      if (isPieceOfCommand(syntax, die)) continue;
      const removal = removeDie(call.node, die);
      yield {
        span: { pos: die.pos, end: removal.end },
        message: `\`${name}\` dies by itself when it fails. Remove the \`|| die\`.`,
        fixes: () => {
          const holdsMore = syntax.text.slice(removal.pos, die.pos).replace(/[\s\\]/g, "") !== "||";
          const hasHereDoc = call.node.redirects.some(({ type }) => type === "HereDoc");
          if (holdsMore && hasHereDoc) return [];
          return offer("Remove `|| die`", [removal], commentsIn(syntax, removal).length === 0);
        },
      };
    }
  },
};
