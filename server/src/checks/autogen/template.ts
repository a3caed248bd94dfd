import { isEbuildTemplate } from "../../autogen/file-kinds";
import { GO_TEMPLATE_MESSAGE, goSyntaxIn } from "../../autogen/go-template";
import { escapeJinja } from "../../jinja/escape";
import { FILTERS } from "../../jinja/filters";
import { parseTemplate } from "../../jinja/parse";
import { TESTS } from "../../jinja/tests";
import { usageOf } from "../../jinja/usage";
import { SOURCE_URI_NAMES } from "../../autogen/preview/layers";
import { bareUsesOf } from "../../autogen/preview/shapes";
import type { SourceFile, Span } from "../../base/source-file";
import { replace } from "../../changes/edits";
import type { DocumentContext, Finding, Rule } from "../rule";
import { changeTo, closestName, didYouMean } from "../suggestions";
import { isJinjaEbuild, onlyIn, trialsOf } from "./trials";

const ALWAYS_GIVEN = ["artifacts", ...SOURCE_URI_NAMES];

const onJinja = (check: (context: DocumentContext) => Finding[]) => (context: DocumentContext) =>
  isJinjaEbuild(context.source) ? check(context) : [];

export const templateRules: readonly Rule[] = [
  {
    code: "GoTemplate",
    severity: "info",
    help: "The template is written for Macaroni's mark-devkit, in Go's template language. It gets no preview and no other check.",
    document({ source }) {
      const span = isEbuildTemplate(source) ? goSyntaxIn(source) : undefined;
      return span ? [{ span, message: GO_TEMPLATE_MESSAGE }] : [];
    },
  },
  {
    code: "BashLengthInTemplate",
    severity: "error",
    help: "Bash's `${#name}` holds `{#`, which opens a Jinja comment. Everything up to the next `#}` vanishes from the ebuild, and without one the template fails.",
    fixHelp: "Prints the `{#` as a Jinja string.",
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
    help: "Jinja cannot compile the template. Autogens use it without extensions, so there is no `do` or `break`. A literal `{{` or `{%` needs `{% raw %}`, even in a bash comment.",
    fixHelp: "Changes a misspelt filter or test to the closest one.",
    document: onJinja(({ source }) => {
      const template = parseTemplate(source);
      const error = template.error ?? usageOf(template).error;
      // After an accidental comment, tags no longer pair up as they were meant to.
      if (error?.kind !== "syntax" || bashLengthsIn(source).length > 0) return [];
      const { span, message } = error;
      const name = span && !template.error ? source.text.slice(span.pos, span.end) : "";
      const meant = closestName(name, [...FILTERS.keys(), ...TESTS.keys()]);
      return [{ span, message: message + didYouMean(meant), fixes: () => changeTo(span, meant) }];
    }),
  },
  {
    code: "TemplateRenderError",
    hidesOthers: true,
    severity: "error",
    help: "The template fails with the values that its autogen gives it, such as on an attribute of an undefined variable. Nothing is reported where a sample may be the cause. What Jinja2 could render and ebuildkit cannot, or only past its limits, is a note.",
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
    help: "No package that uses the template gives it this variable, so it prints as nothing. It is reported only where the autogen's keys and code show that for sure, and not if the template tests the variable or gives it a `default`.",
    fixHelp: "Changes it to the closest variable that is supplied.",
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
