import { isEbuildTemplate } from "../../autogen/file-kinds";
import { GO_TEMPLATE_MESSAGE, goSyntaxIn } from "../../autogen/go-template";
import { SOURCE_URI_NAMES } from "../../autogen/render-ebuild";
import { escapeJinja } from "../../jinja/escape";
import { FILTERS } from "../../jinja/filters";
import { parseTemplate } from "../../jinja/parse";
import { TESTS } from "../../jinja/tests";
import { usageOf } from "../../jinja/usage";
import { bareUsesOf } from "../../autogen/preview/shapes";
import type { SourceFile, Span } from "../../base/source-file";
import { replace } from "../../changes/edits";
import type { DocumentContext, Finding, Rule } from "../rule";
import { changeTo, closestName, didYouMean, typoFinding } from "../suggestions";
import { isJinjaEbuild, onlyIn, trialsOf } from "./trials";

const ALWAYS_GIVEN = ["artifacts", ...SOURCE_URI_NAMES];

const onJinja = (check: (context: DocumentContext) => Finding[]) => (context: DocumentContext) =>
  isJinjaEbuild(context.source) ? check(context) : [];

export const templateRules: readonly Rule[] = [
  {
    code: "GoTemplate",
    severity: "info",
    help:
      "The template is written in Go's template language, for Macaroni's mark-devkit. ebuildkit only understands " +
      "Jinja templates, so it cannot preview or check this one.",
    example: {
      path: "app-misc/widget/templates/widget.tmpl",
      wrong: 'DESCRIPTION="{{ .Values.description }}"',
      right: 'DESCRIPTION="{{ description }}"',
    },
    document({ source }) {
      const span = isEbuildTemplate(source) ? goSyntaxIn(source) : undefined;
      return span ? [{ span, message: GO_TEMPLATE_MESSAGE }] : [];
    },
  },
  {
    code: "BashLengthInTemplate",
    severity: "error",
    help:
      "The template uses bash's `${#name}`, in which Jinja takes `{#` for the start of a comment. Everything up to " +
      "the next `#}` is left out of the ebuild, and if there is no `#}` the template fails. Put the code in a `{% " +
      "raw %}` block, or print the `{#` as a Jinja string.",
    fixHelp: "Prints the `{#` as a Jinja string.",
    example: {
      path: "app-misc/widget/templates/widget.tmpl",
      wrong: "COUNT=${#PATCHES[@]}",
      right: "COUNT={% raw %}${#PATCHES[@]}{% endraw %}",
    },
    document: onJinja(({ source }) =>
      bashLengthsIn(source).map((span) => ({
        span,
        message: "Jinja reads this `{#` as the start of a comment, not as bash. Write `${{ '{#' }}` for `${#`.",
        fixes: () => [{ title: "Escape `{#` for Jinja", isSafe: true, edits: [replace(span, escapeJinja("{#"))] }],
      })),
    ),
  },
  {
    code: "TemplateSyntaxError",
    hidesOthers: true,
    severity: "error",
    help:
      "The template has a Jinja syntax error, or uses a filter or a test that does not exist. Autogens run Jinja " +
      "without extensions, so `do` and `break` are not available. A literal `{{` or `{%` must be inside `{% raw " +
      "%}`, even in a bash comment.",
    fixHelp: "Changes a misspelt filter or test to the closest one.",
    example: {
      path: "app-misc/widget/templates/widget.tmpl",
      wrong: '{% if stable %}KEYWORDS="*"',
      right: '{% if stable %}KEYWORDS="*"{% endif %}',
    },
    document: onJinja(({ source }) => {
      const template = parseTemplate(source);
      const error = template.error ?? usageOf(template).error;
      // After an accidental comment, tags no longer pair up as they were meant to.
      if (error?.kind !== "syntax" || bashLengthsIn(source).length > 0) return [];
      const { span, message } = error;
      const name = span && !template.error ? source.text.slice(span.pos, span.end) : "";
      const meant = closestName(name, [...FILTERS.keys(), ...TESTS.keys()]);
      return [typoFinding(span, message, meant)];
    }),
  },
  {
    code: "TemplateRenderError",
    hidesOthers: true,
    severity: "error",
    help:
      "The template fails with the values that its autogen gives it, for example because it reads an attribute of " +
      "an undefined variable. ebuildkit fills in sample values for those that only a real run can know, and reports " +
      "no failure that a sample may have caused. If Jinja2 could render the template but ebuildkit cannot, or not " +
      "within its limits, the finding is only a note.",
    example: {
      path: "app-misc/widget/templates/widget.tmpl",
      given: {
        "app-misc/widget/autogen.yaml":
          'widgets:\n  generator: simple\n  packages:\n    - widget:\n        version: "1.0"\n' +
          '        project: { url: "https://example.org/widget" }',
      },
      wrong: 'HOMEPAGE="{{ upstream.url }}"',
      right: 'HOMEPAGE="{{ project.url }}"',
    },
    document: onJinja((context) => {
      const { outcomes } = trialsOf(context);
      const failed = outcomes.filter(({ error }) => error && error.kind !== "syntax" && !error.isFromGuess);
      const [first] = failed;
      if (!first?.error || bashLengthsIn(context.source).length > 0) return [];
      const { span, message, kind } = first.error;
      return [
        {
          span,
          message: message + (failed.length < outcomes.length ? onlyIn(first) : ""),
          severity: kind === "runtime" ? "error" : "info",
        },
      ];
    }),
  },
  {
    code: "UnsuppliedVariable",
    severity: "warning",
    help:
      "The template prints a variable that none of its packages supplies, so that place in the ebuild stays empty. " +
      "This is reported only if the autogen's keys and code leave no doubt about it, and not if the template tests " +
      "the variable or gives it a `default`.",
    fixHelp: "Changes the name to that of the most similar variable that is supplied.",
    example: {
      path: "app-misc/widget/templates/widget.tmpl",
      given: {
        "app-misc/widget/autogen.yaml":
          'widgets:\n  generator: simple\n  packages:\n    - widget:\n        version: "1.0"\n' +
          "        description: Draws buttons and menus",
      },
      wrong: 'DESCRIPTION="{{ desc }}"',
      right: 'DESCRIPTION="{{ description }}"',
    },
    document: onJinja(unsuppliedVariables),
  },
];

function bashLengthsIn(source: SourceFile): Span[] {
  const { pieces, text } = parseTemplate(source);
  return pieces
    .filter(({ kind, pos }) => kind === "comment" && /^\$\{#[\w@*}]/.test(text.slice(Math.max(pos - 1, 0), pos + 3)))
    .map(({ pos }) => ({ pos, end: pos + "{#".length }));
}

function unsuppliedVariables(context: DocumentContext): Finding[] {
  const usage = usageOf(parseTemplate(context.source));
  const { builds, outcomes } = trialsOf(context);
  if (builds.some(({ isOneOfMany }) => isOneOfMany)) return [];
  const given = new Set([...ALWAYS_GIVEN, ...[...builds, ...outcomes].flatMap(({ pkginfo }) => [...pkginfo.keys()])]);
  const failedAt = outcomes[0]?.error?.span;
  // A macro may be called after a name has been set further down.
  const isSet = (name: string) =>
    usage.locals.some(
      ({ declaration, visible }) => declaration.name === name && visible.end === context.source.text.length,
    );
  return usage.variables
    .filter(
      (name) => !given.has(name) && !isSet(name) && builds.every(({ unknowns }) => unknowns.chanceOf(name) === "never"),
    )
    .flatMap((name) => {
      const synonym = name === "desc" ? "description" : name === "description" ? "desc" : "";
      const meant = given.has(synonym) ? synonym : closestName(name, given);
      const isAsset = name === "sha" && given.has("github_repo") && given.has("tag");
      const advice = isAsset ? " GitHub gives no `sha` with `tarball` or `assets`." : didYouMean(meant);
      return bareUsesOf(usage, name)
        .filter((use) => use.name.pos !== failedAt?.pos)
        .map(({ name: span }) => ({
          span,
          message: `Nothing supplies \`${name}\`, so it is empty here.${advice}`,
          fixes: () => changeTo(span, meant),
        }));
    });
}
