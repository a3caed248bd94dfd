import { parseAtom } from "../../pms/atom";
import { languageOf } from "../../repository/metadata-xml";
import { attributeOf, childrenNamed, elementsOf } from "../../repository/xml";
import type { Rule } from "../rule";
import { isSimilarText } from "./similar-text";
import { removeElement } from "./xml/edits";
import { onPackageXml } from "./xml/subject";

/** What is shorter would fit in DESCRIPTION. */
const MIN_LONG_DESCRIPTION = 80;

export const descriptionRules: readonly Rule[] = [
  {
    code: "RedundantLongDescription",
    severity: "info",
    checks: ["PackageMetadataXmlCheck"],
    help: `\`<longdescription>\` is for what DESCRIPTION cannot hold, so it differs from that and has ${MIN_LONG_DESCRIPTION} characters or more.`,
    fixHelp: "Removes it.",
    package: onPackageXml(function* ({ source, root }, { ebuilds }) {
      const element = childrenNamed(root, "longdescription").find((candidate) => languageOf(candidate) === "en");
      if (!element?.text) return;
      const descriptions = new Set(ebuilds().map(({ evaluation }) => evaluation.metadata.DESCRIPTION.text));
      const isRepetition = [...descriptions].every((description) => isSimilarText(description, element.text));
      if (!isRepetition && element.text.length >= MIN_LONG_DESCRIPTION) return;
      yield {
        span: element.nameSpan,
        message: `This ${isRepetition ? "repeats" : "is short enough for"} DESCRIPTION. Say more, or remove it.`,
        fixes: () => [removeElement(source.text, element, false)],
      };
    }),
  },
  {
    code: "InvalidMetadataRestrict",
    severity: "error",
    checks: ["PackageMetadataXmlCheck"],
    help: "A `restrict` attribute is an atom for versions of this very package, without a slot or USE dependencies.",
    package: onPackageXml(function* ({ root }, { category, name }) {
      for (const { value, valueSpan: span } of elementsOf(root).flatMap(
        (element) => attributeOf(element, "restrict") ?? [],
      )) {
        // The schema objects to one without an operator.
        if (!/^\s*[<>=~]/.test(value)) continue;
        const { atom, problem } = parseAtom(value.trim());
        if (problem) yield { span, message: problem.message };
        else if (atom.category !== category || atom.name !== name) {
          yield { span, message: `\`restrict\` can name only this package, \`${category}/${name}\`.` };
        } else if (atom.spans.slot || atom.useDependencies.length > 0) {
          yield { span, message: "`restrict` takes only an operator, the package and a version. Remove the rest." };
        }
      }
    }),
  },
];
