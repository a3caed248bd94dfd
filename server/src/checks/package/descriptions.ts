import { parseAtom } from "../../pms/atom";
import { devmanualLink } from "../../pms/reference-links";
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
    help:
      `The \`<longdescription>\` in metadata.xml repeats DESCRIPTION, or is shorter than ${MIN_LONG_DESCRIPTION} ` +
      "characters and would fit there. Use the element only for what DESCRIPTION cannot hold.",
    fixHelp: "Removes the element.",
    example: {
      path: "app-misc/widget/metadata.xml",
      wrong: "<longdescription>Draws buttons and menus.</longdescription>",
      right:
        "<longdescription>\n\tWidget draws buttons and menus in any terminal. It reads their layout\n" +
        "\tfrom a text file, so that shell scripts can use it without a compiler.\n</longdescription>",
    },
    reference: devmanualLink("ebuild-writing/misc-files/metadata", "syntax"),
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
    help:
      "A `restrict` attribute in metadata.xml is not valid. It must be an atom that selects versions of this same " +
      "package, without a slot or USE dependencies.",
    example: {
      path: "app-misc/widget/metadata.xml",
      wrong: '<stabilize-allarches restrict="=dev-libs/libgadget-1*"/>',
      right: '<stabilize-allarches restrict="=app-misc/widget-1*"/>',
    },
    reference: devmanualLink("ebuild-writing/misc-files/metadata", "syntax"),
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
