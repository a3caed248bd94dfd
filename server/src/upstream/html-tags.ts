export interface HtmlTag {
  /** In lower case, as the names of the attributes are. */
  readonly name: string;
  readonly attributes: ReadonlyMap<string, string>;
}

const ignore = () => undefined;

/** The opening tags of a page. The library's `Parser` would take quadratic time on elements that are never closed. */
export async function openingTagsIn(html: string, names: readonly string[]): Promise<HtmlTag[]> {
  const { Tokenizer } = await import("htmlparser2");
  const tags: HtmlTag[] = [];
  let attributes = new Map<string, string>();
  let [name, key, value] = ["", "", ""];
  const endTag = () => void (names.includes(name) && tags.push({ name, attributes }));
  const tokenizer = new Tokenizer(
    {},
    {
      onopentagname(start, end) {
        [name, attributes] = [html.slice(start, end).toLowerCase(), new Map<string, string>()];
      },
      onattribname(start, end) {
        [key, value] = [html.slice(start, end).toLowerCase(), ""];
      },
      onattribdata: (start, end) => void (value += html.slice(start, end)),
      onattribentity: (codePoint) => void (value += String.fromCodePoint(codePoint)),
      onattribend: () => void (attributes.has(key) || attributes.set(key, value)),
      onopentagend: endTag,
      onselfclosingtag: endTag,
      oncdata: ignore,
      onclosetag: ignore,
      oncomment: ignore,
      ondeclaration: ignore,
      onend: ignore,
      onprocessinginstruction: ignore,
      ontext: ignore,
      ontextentity: ignore,
    },
  );
  tokenizer.write(html);
  tokenizer.end();
  return tags;
}
