import { Parser } from "htmlparser2";
import { decodedUrlPart } from "../../base/urls";
import type { Job } from "../../changes/plan";
import type { Host } from "../../host/host";
import { askFor, textOf } from "../documents";

/** The names that a folder's page links to within it. `url` ends in a slash. */
export async function entriesOf(host: Host, job: Job, url: string): Promise<string[]> {
  const page = await askFor(host, job, url, { accept: "text/html, */*;q=0.1" });
  // A mirror may answer for it, and link to either.
  const folders = [url, page.url].map((each) => new URL(".", each).pathname);
  const entries = new Set<string>();
  const parser = new Parser({
    onopentag(tag, { href }) {
      if (tag !== "a" || href === undefined || !URL.canParse(href, page.url)) return;
      const { pathname } = new URL(href, page.url);
      const folder = folders.find((each) => pathname.startsWith(each));
      const [entry] = folder === undefined ? [] : pathname.slice(folder.length).split("/");
      if (entry) entries.add(decodedUrlPart(entry));
    },
  });
  parser.end(textOf(page));
  return [...entries];
}
