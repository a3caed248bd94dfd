import type { Analysis } from "../../../analysis/model";
import { lineAt } from "../../../base/positions";
import { replace } from "../../../changes/edits";
import { licenseLinesOf, licenseValueOf } from "../crate-lines";
import { coversLicense } from "../crates/combine-licenses";
import { addAfter, globalAssignments } from "./assignments";
import type { Renewal, Target } from "./model";

const LICENSE_COMMENT = /#\s*(?:dependent )?crates?'? licen[cs]es/i;

export function renewLicenses({ syntax, evaluation }: Analysis, { set }: Target): Renewal | undefined {
  const { text } = syntax;
  const assignments = globalAssignments(syntax, "LICENSE");
  const marked = assignments.find(({ append, pos, end, value }) => {
    const around = [lineAt(text, Math.max(0, lineAt(text, pos).pos - 1)), lineAt(text, end)];
    const [above = "", beside = ""] = around.map((line) => text.slice(line.pos, line.end).trim());
    const isMarked = (above.startsWith("#") && LICENSE_COMMENT.test(above)) || LICENSE_COMMENT.test(beside);
    return append && isMarked && /^(["'])[^"'$`?]*\1$/.test(text.slice(value.pos, value.end));
  });
  const wanted = set.licenses.join(" ");
  const present = marked ? text.slice(marked.value.pos + 1, marked.value.end - 1) : evaluation.metadata.LICENSE.text;
  const gained = set.licenses.filter((item) => !coversLicense(present, item));
  const dropsLicense = marked !== undefined && !coversLicense(wanted, present);
  if (gained.length === 0 && !dropsLicense) return undefined;
  const lost = [...new Set(present.match(/\w[\w.+-]*/g))].filter((name) => marked && !wanted.split(" ").includes(name));
  const changes = [
    gained.length > 0 && `now have ${gained.join(", ")}`,
    lost.length > 0 && `no longer name ${lost.join(", ")}`,
  ];
  return {
    cause: `The crates' licences ${changes.filter(Boolean).join(", and ") || "have changed"}.`,
    effect: "LICENSE follows them.",
    at: "LICENSE",
    dropsLicense,
    edits: marked
      ? [replace(marked.value, `"${licenseValueOf(set)}"`)]
      : addAfter(
          syntax,
          assignments.findLast(({ append }) => !append),
          licenseLinesOf(set),
        ),
  };
}
