import { encloses } from "../../../base/source-file";
import { elementsOf, parseXml, type XmlElement } from "../../../repository/xml";
import { removeWord } from "../../../changes/edits";
import type { Fix } from "../../rule";

/** Takes its parent along if nothing else is in that, as an empty one would be the next finding. */
export function removeElement(text: string, element: XmlElement, isSafe: boolean): Fix {
  const parent = elementsOf(parseXml(text).root)
    .slice(1)
    .find(({ contentSpan }) => {
      if (!contentSpan || !encloses(contentSpan, element)) return false;
      return (text.slice(contentSpan.pos, element.pos) + text.slice(element.end, contentSpan.end)).trim() === "";
    });
  const takesParent = parent && ["use", "upstream", "slots"].includes(parent.name);
  const edits = [removeWord(text, takesParent ? parent : element)];
  return { title: `Remove this \`<${element.name}>\``, isSafe, edits };
}
