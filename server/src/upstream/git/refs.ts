import { UserError } from "../../base/errors";
import { fitsName } from "../../base/limits";
import { withoutCredentials } from "../../base/urls";
import type { Job } from "../../changes/plan";
import type { Host } from "../../host/host";
import { askFor, unlessNotFound } from "../documents";

/** Some forges speak git's protocol only to an agent whose name begins so. */
const HEADERS = { "user-agent": "git/2.0 (ebuildkit)" };
const SERVICE_LINE = /^[\da-f]{4}# service=git-upload-pack/;
const REF_LINE = /^([\da-f]{40}|[\da-f]{64})[ \t](?:HEAD|refs\/tags\/([^\s\0]+?)(\^\{\})?)(?:[\n\0]|$)/;
const LENGTH_DIGITS = 4;

export interface Refs {
  /** The commit of each tag, by its name. */
  readonly tags: ReadonlyMap<string, string>;
  readonly head: string | undefined;
}

/** One request, as gitprotocol-http(5) describes the discovery of references. */
export async function readRefs(host: Host, job: Job, repository: string): Promise<Refs> {
  const ask = (url: string) => askFor(host, job, `${url}/info/refs?service=git-upload-pack`, HEADERS);
  const otherSpelling = repository.endsWith(".git") ? repository.replace(/\.git$/, "") : `${repository}.git`;
  const shown = withoutCredentials(repository);
  if (!/^https?:\/\//.test(repository)) throw new UserError(`${shown} is not an http or https URL.`);
  const answer = unlessNotFound(ask(repository)).then((first) => first ?? ask(otherSpelling));
  // A forge asks for a password rather than say whether a repository exists.
  const document = await unlessNotFound(answer, [401, 404, 410]);
  if (!document) throw new UserError(`There is no public git repository at ${shown}.`);
  // The lengths count bytes.
  const text = Buffer.from(document.bytes).toString("latin1");
  const lines = SERVICE_LINE.test(text) ? packetsIn(text) : dumbLinesIn(text);
  if (!lines) throw new UserError(`${shown} did not answer as a git repository does.`);

  const tags = new Map<string, string>();
  let head: string | undefined;
  for (const line of lines) {
    const [, id, tag] = REF_LINE.exec(line) ?? [];
    // An annotated tag is followed by the commit that it points to.
    if (id && tag && fitsName(tag)) tags.set(Buffer.from(tag, "latin1").toString(), id);
    else if (id && !tag) head = id;
  }
  return { tags, head };
}

/** Undefined unless the answer is whole, since half of the tags would give a wrong newest one. */
function packetsIn(text: string): string[] | undefined {
  const packets: string[] = [];
  let flushes = 0;
  for (let offset = 0; offset < text.length;) {
    const digits = text.slice(offset, offset + LENGTH_DIGITS);
    const length = /^[\da-f]{4}$/.test(digits) ? parseInt(digits, 16) : undefined;
    if (length === undefined || text.startsWith("ERR ", offset + LENGTH_DIGITS)) return undefined;
    if (length === 0 && ++flushes === 2) return packets;
    packets.push(text.slice(offset + LENGTH_DIGITS, offset + length));
    offset += Math.max(length, LENGTH_DIGITS);
  }
  return undefined;
}

/** A plain web server sends the file that `git update-server-info` wrote. */
function dumbLinesIn(text: string): string[] | undefined {
  const lines = text.split(/[\r\n]/).filter(Boolean);
  return lines.length > 0 && lines.every((line) => /^[\da-f]{40,64}\t/.test(line)) ? lines : undefined;
}
