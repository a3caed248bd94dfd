/* global acquireVsCodeApi, document, window */

// The extension makes the markup. This only puts it in place, and reports what the user does.
const editor = acquireVsCodeApi();
const listing = document.getElementById("listing");
const STEPS_OF_KEYS = { ArrowLeft: -1, ArrowRight: 1 };

function scrollToChange() {
  const changes = [...listing.querySelectorAll("main :is(ins, del, .badge)")];
  const shown = changes.filter((change) => change.matches(".badge") || !change.closest("details:not([open])"));
  const top = listing.querySelector("header").getBoundingClientRect().bottom;
  const isInSight = (change) => {
    const box = change.getBoundingClientRect();
    return box.top >= top && box.bottom <= window.innerHeight;
  };
  const telling = shown.filter((change) => !change.matches(".badge"));
  const candidates = telling.length > 0 ? telling : shown;
  if (!candidates.some(isInSight)) candidates[0]?.scrollIntoView({ block: "center" });
}

window.addEventListener("message", ({ data: { html, scroll } }) => {
  const focused = document.hasFocus() ? document.activeElement?.id : undefined;
  const unfolded = scroll === "top" ? [] : [...listing.querySelectorAll("details[open]")].map(({ id }) => id);
  const flagsScrolled = scroll === "top" ? 0 : (listing.querySelector(".flags")?.scrollTop ?? 0);
  listing.innerHTML = html;
  for (const id of unfolded) document.getElementById(id)?.setAttribute("open", "");
  listing.querySelector(".flags")?.scrollTo(0, flagsScrolled);
  // The buttons that mend and reset the flags go away once they are used.
  const successor = listing.querySelector(".switched input") ?? listing.querySelector("[data-flag]:enabled");
  if (focused) (document.getElementById(focused) ?? successor)?.focus({ preventScroll: true });
  // What gets the focus must not end up under the header.
  document.documentElement.style.scrollPaddingTop = `${listing.querySelector("header")?.offsetHeight ?? 0}px`;
  if (scroll === "top") window.scrollTo(0, 0);
  if (scroll === "change" && listing.querySelector("header")) scrollToChange();
});

listing.addEventListener("click", ({ target }) => {
  const { flag, use, action, uri, line, character } = target.dataset;
  if (flag) editor.postMessage({ action: "use", use: target.checked ? flag : `-${flag}` });
  else if (use) editor.postMessage({ action: "use", use });
  else if (action) editor.postMessage({ action });
  else if (uri) editor.postMessage({ action: "open", uri, line: Number(line), character: Number(character) });
});

listing.addEventListener("keydown", (event) => {
  const { target, key } = event;
  if (!target.dataset.flag) return;
  if (key === "Enter") target.click();
  if (!STEPS_OF_KEYS[key]) return;
  const flags = [...listing.querySelectorAll("[data-flag]:enabled")];
  flags[flags.indexOf(target) + STEPS_OF_KEYS[key]]?.focus();
  event.preventDefault();
});

editor.postMessage("ready");
