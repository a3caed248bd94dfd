import type {
  Changeable,
  Link,
  ListedFile,
  ListedFlag,
  ListedPhase,
  ListedStep,
  Listing,
  Notice,
  StepGroup,
} from "../../../server/src/protocol/dry-run";

/** Markup that `html` made, which alone is not escaped again. */
class Markup {
  constructor(readonly text: string) {}
}

type Content = Markup | string | number | false | undefined | readonly Content[];

function markupOf(content: Content): string {
  if (content instanceof Markup) return content.text;
  if (typeof content === "object") return content.map(markupOf).join("");
  if (content === false || content === undefined) return "";
  return String(content).replace(/[&<>"']/g, (character) => `&#${character.charCodeAt(0)};`);
}

/** Escapes all that is put in. It is not named `html`, or prettier would add blanks that show in a command. */
function markup(parts: TemplateStringsArray, ...contents: Content[]): Markup {
  return new Markup(parts.map((part, index) => part + markupOf(contents[index])).join(""));
}

/** The body of the page. Its script finds the controls by their `data-` attributes, and keeps the focus by `id`. */
export function listingAsHtml(listing: Listing, showsAll: boolean): string {
  const { flags, notices, phases, installed, isStale, sourceFolder } = listing;
  const isEmpty = phases.length === 0;
  const reset = flags.some(({ isOn, isOnByDefault }) => isOn !== isOnByDefault);
  return markup`<header>
    <div class="title"><h1>${listing.title}</h1>
      ${listing.profile !== undefined && markup`<span class="remark" title="Profile ${listing.profile}">${listing.profile}</span>`}
      <label class="all" title="Unfold the eclasses' steps, and list the commands that run inside $( )">
        <input type="checkbox" id="all" data-action="all" ${showsAll && "checked"}>All steps</label></div>
    <div class="flags" role="group" aria-label="USE flags">${flags.map(flagAsHtml)}</div>
    <div class="status"><span role="status">${listing.comparison}</span>
      ${reset && markup`<button id="reset" data-action="reset">Reset flags</button>`}</div>
    <div class="notices">${notices.map(noticeAsHtml)}</div>
    ${isStale && !isEmpty && markup`<div class="remark">This is the last listing that could be made.</div>`}
  </header>
  <main class="${isStale && "stale"}">
    ${phases.map(phaseAsHtml)}
    ${isEmpty && !isStale && markup`<p class="remark">The phases run no command.</p>`}
    ${installed.length > 0 && installedAsHtml(installed)}
    ${!isEmpty && legendAsHtml(sourceFolder)}
  </main>`.text;
}

export function messageAsHtml(message: string): string {
  return markup`<main><p class="remark">${message}</p></main>`.text;
}

function flagAsHtml({ name, isOn, isOnByDefault, fixedBy }: ListedFlag): Markup {
  const fixed = fixedBy && (fixedBy === "mask" ? "masked" : "forced");
  const title = fixed ? `The profile has ${fixed} this flag` : `${isOnByDefault ? "On" : "Off"} by default`;
  const state = fixed ? "fixed" : isOn === isOnByDefault ? "" : "switched";
  const attributes = markup`id="flag-${name}" data-flag="${name}" ${isOn && "checked"} ${fixed && "disabled"}`;
  const remark = fixed && markup` <small>${fixed}</small>`;
  return markup`<label class="flag ${state}" title="${title}"><input type="checkbox" ${attributes}>${name}${remark}</label>`;
}

function linkAsHtml(link: Link | undefined, id: string): Content {
  if (!link) return undefined;
  const { uri, position, label } = link;
  const place = markup`data-uri="${uri}" data-line="${position.line}" data-character="${position.character}"`;
  return markup`<button class="place" id="${id}" ${place}>${label}</button>`;
}

function noticeAsHtml({ severity, message, link, remedy }: Notice, index: number): Markup {
  const use = remedy?.join(" ");
  const button = use && markup`<button id="remedy" data-use="${use}">Set USE="${use}"</button>`;
  return markup`<div class="notice ${severity}">${message} ${linkAsHtml(link, `notice-${index}`)} ${button}</div>`;
}

function phaseAsHtml({ name, definedBy, groups }: ListedPhase): Markup {
  return markup`<section><h2>${name} <span class="remark">${definedBy}</span></h2>
    ${groups.map((group, index) => groupAsHtml(group, `${name}-${index}`))}</section>`;
}

function groupAsHtml({ summary, steps }: StepGroup, id: string): Content {
  const rows = steps.map((step, index) => stepAsHtml(step, `${id}-${index}`));
  if (summary === undefined) return rows;
  const isChanged = steps.some((step) => [step, ...step.arguments].some(({ change }) => change));
  const badge = isChanged && markup` <span class="badge">changed</span>`;
  return markup`<details id="${id}"><summary id="${id}-summary">${summary}${badge}</summary>${rows}</details>`;
}

function marked({ change }: Changeable, content: Content): Content {
  return change === "added" ? markup`<ins>${content}</ins>` : change ? markup`<del>${content}</del>` : content;
}

function rowAsHtml(role: string, item: ListedStep | ListedFile, content: Content, links: Content): Markup {
  const mark = !item.isCertain && markup`<abbr title="It depends on something that cannot be known">?</abbr>`;
  return markup`<div class="row ${role} ${!item.isCertain && "doubtful"} ${item.change}">
    <span class="mark">${mark}</span><div class="text"><span class="places">${links}</span>
    <code>${marked(item, content)}</code></div></div>`;
}

function stepAsHtml(step: ListedStep, id: string): Content {
  const { name, role, link, caller, isLong } = step;
  const args = step.arguments.map((argument) =>
    isLong
      ? markup`<span class="argument">${marked(argument, argument.text)}</span>`
      : markup` ${marked(argument, argument.text)}`,
  );
  const command = markup`<b>${name}</b>${args}`;
  const links = [linkAsHtml(caller, `${id}-caller`), caller && link && " › ", linkAsHtml(link, id)];
  return [
    rowAsHtml(role, step, role === "query" ? ["$(", command, ")"] : command, links),
    step.misuses.map((message) => markup`<div class="notice warning misuse">${message}</div>`),
  ];
}

function installedAsHtml(files: readonly ListedFile[]): Markup {
  return markup`<section><h2>Installed by helpers <span class="remark">the build system may add more</span></h2>
    ${files.map((file, index) => rowAsHtml("file", file, file.text, linkAsHtml(file.link, `file-${index}`)))}</section>`;
}

function legendAsHtml(sourceFolder: string | undefined): Markup {
  const sources = sourceFolder !== undefined && markup` <code>\${S}</code> is <code>${sourceFolder}</code>.`;
  return markup`<p class="remark legend"><abbr>?</abbr> marks what may not run, and <code>…</code> is unknown text.${sources}</p>`;
}
