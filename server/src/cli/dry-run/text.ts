import { useWordOf } from "../../analysis/dry-run/flags";
import type { ListedFlag, ListedStep, Listing, Notice, StepGroup } from "../../features/dry-run/model";
import { paint, printable, type Style } from "../styles";

const CONTINUATION = " \\\n";
const STYLES: Partial<Record<ListedStep["role"], Style>> = { die: "red", housekeeping: "gray", query: "gray" };

/** Puts a place and a mark before the first line of a text, and indents the others as far. */
type Row = (place: string, mark: string, text: string) => string;

export function noticeAsText({ severity, message, link, remedy }: Notice): string {
  const place = link ? ` (${link.label})` : "";
  const advice = remedy ? `. Add "${remedy.join(" ")}" to --use.` : "";
  return `${severity}: ${printable(message + place + advice)}`;
}

export function listingAsText(listing: Listing): string {
  const { title, profile, flags, sourceFolder, phases, installed, notices } = listing;
  const steps = phases.flatMap(({ groups }) => groups.flatMap((group) => (group.summary ? [] : group.steps)));
  const width = [...steps, ...installed].reduce((widest, { link }) => Math.max(widest, link?.label.length ?? 0), 0);
  const row: Row = (place, mark, text) =>
    `  ${paint("gray", printable(place).padEnd(width))} ${mark || " "} ` +
    text.replaceAll("\n", `\n${" ".repeat(width + 9)}`);
  const heading = [
    `Profile  ${profile ?? "none"}`,
    ...(flags.length > 0 ? [`USE      ${flags.map(flagAsText).join(" ")}`] : []),
    ...(sourceFolder === undefined ? [] : [`S        ${sourceFolder}`]),
  ];
  const files = installed.map(({ link, isCertain, text }) =>
    row(link?.label ?? "", isCertain ? "" : "?", printable(text)),
  );
  const sections = [
    [paint("bold", printable(title)), ...heading.map(printable)],
    ...phases.map(({ name, definedBy, groups }) => [
      `${paint("bold", name)} (${printable(definedBy)})`,
      ...groups.flatMap((group) => groupAsText(group, row)),
    ]),
    files.length > 0 ? [paint("bold", "Installed by helpers"), ...files] : [],
    // Last, where a terminal leaves them in sight.
    notices.map((notice) => paint(notice.severity === "error" ? "red" : "yellow", noticeAsText(notice))),
  ];
  return sections.flatMap((lines) => (lines.length > 0 ? [`${lines.join("\n")}\n`] : [])).join("\n");
}

/** In parentheses when it is fixed, as emerge has it. */
function flagAsText(flag: ListedFlag): string {
  return flag.fixedBy ? `(${useWordOf(flag)})` : useWordOf(flag);
}

function groupAsText({ summary, steps }: StepGroup, row: Row): string[] {
  if (summary !== undefined) return [row("", "", paint("gray", `# ${printable(summary)}`))];
  return steps.flatMap(({ name, arguments: args, isLong, role, isCertain, link, misuses }) => {
    const words = [name, ...args.map(({ text }) => text)].map(printable).join(isLong ? CONTINUATION : " ");
    const text = role === "query" ? `$(${words})` : words;
    const style = STYLES[role];
    return [
      row(link?.label ?? "", role === "die" ? "!" : isCertain ? "" : "?", style ? paint(style, text) : text),
      ...misuses.map((message) => row("", "!", paint("yellow", `# ${printable(message)}`))),
    ];
  });
}
