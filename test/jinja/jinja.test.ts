import fc from "fast-check";
import { describe, expect, test } from "vitest";
import { JinjaError } from "../../server/src/jinja/errors";
import { escapeJinja } from "../../server/src/jinja/escape";
import { parseTemplate } from "../../server/src/jinja/parse";
import { renderTemplate } from "../../server/src/jinja/render";
import { parseValuesFile } from "../../server/src/autogen/values-file";
import { sourceFromText } from "../../server/src/base/source-file";
import { fuzzing } from "../support/fuzzing";

const FUZZING = fuzzing(500);
const { values } = parseValuesFile(
  sourceFromText(
    "",
    '{"name": "widget", "version": "1.10.2", "sha": "0123456789abcdef", "none": null, "flags": ["b", "A", "c"], "sizes": {"z": 1, "a": 2.0}, "rows": [{"n": "x", "v": 2}, {"n": "y", "v": 1}]}',
  ),
);

const render = (text: string) => renderTemplate(parseTemplate(sourceFromText("", text)), values);

function errorOf(text: string) {
  try {
    render(text);
  } catch (error) {
    if (!(error instanceof JinjaError)) throw error;
    return error;
  }
  return undefined;
}

function failureOf(text: string) {
  const { kind, message, span } = errorOf(text) ?? {};
  return { kind, message, at: span && text.slice(span.pos, span.end) };
}

// The expected texts are those of Jinja2 3.1.2.
describe("prints values as Python does", () => {
  test.each([
    ["{{ none }} {{ true }} {{ flags }} {{ sizes }} {{ (1,) }}", "None True ['b', 'A', 'c'] {'z': 1, 'a': 2.0} (1,)"],
    ["{{ 1e3 }} {{ 7 / 2 }} {{ 7 // 2 }} {{ -7 % 3 }} {{ 2 ** -1 }}", "1000.0 3.5 3 2 0.5"],
    [
      "{{ [\"it's\", 'a\\nb'] }} {{ range(3) }} {{ sizes.items() }}",
      "[\"it's\", 'a\\nb'] range(0, 3) dict_items([('z', 1), ('a', 2.0)])",
    ],
    ["[{{ missing }}{{ sizes.missing }}{{ flags[9] }}]", "[]"],
  ])("%j", (template, text) => expect(render(template).text).toBe(text));
});

describe("controls blank space", () => {
  test.each([
    ["a\n", "a"],
    ["a\n\n", "a\n"],
    ["a\r\nb\rc", "a\nb\nc"],
    [" a \n {{- name -}} \n b", " awidgetb"],
    ["a\n{% if true %}\nb\n{%- endif %}\nc", "a\n\nb\nc"],
    ["a {#- gone -#} b {# kept #} c", "ab  c"],
    ["{% raw -%} ${#a} {{ x }} {%- endraw %}", "${#a} {{ x }}"],
    ["${{ '{#' }}a[@]} }} %} #}", "${#a[@]} }} %} #}"],
  ])("%j", (template, text) => expect(render(template).text).toBe(text));
});

describe("slices and calls methods", () => {
  test.each([
    ["{{ sha[:7] }} {{ sha[-2:] }} {{ flags[::-1] }} {{ 'é😀x'[1] }}", "0123456 ef ['c', 'A', 'b'] 😀"],
    ["{{ '.'.join(version.split('.')[:2]) }} {{ version.rsplit('.', 1) }}", "1.10 ['1.10', '2']"],
    ["{{ version.find('.', 2) }} {{ name.startswith(('x', 'wi')) }} {{ '-5'.zfill(4) }}", "4 True -005"],
    ["{{ sizes.get('q', 3) }} {{ flags.append('d') or flags | length }}", "3 4"],
  ])("%j", (template, text) => expect(render(template).text).toBe(text));
});

describe("applies filters and tests", () => {
  test.each([
    ["{{ flags | sort | join(' ') }} {{ flags | reject('equalto', 'A') | list }}", "A b c ['b', 'c']"],
    ["{{ missing | default('x') }} {{ none | default('x') }} {{ none | default('x', true) }}", "x None x"],
    [
      "{{ rows | sort(attribute='v') | map(attribute='n') | join }} {{ sizes | dictsort }}",
      "yx [('a', 2.0), ('z', 1)]",
    ],
    ["{{ 'one two three four' | truncate(9, leeway=0) }} {{ 'a\\n\\nb' | indent(2) }}", "one... a\n\n  b"],
    ["{{ 'a well-known tool for everything' | wordwrap(8) }}", "a well-\nknown\ntool for\neverythi\nng"],
    ["{{ '12x' | int }} {{ 2.5 | round }} {{ sizes | tojson(indent=1) }}", '0 2.0 {\n "a": 2.0,\n "z": 1\n}'],
    ["{{ name is defined }} {{ 4 is divisibleby 2 }} {{ 'b' is not in flags }}", "True True False"],
    [
      "{% set upper = flags | map('upper') %}{{ upper | first }} {{ upper | list }} {{ upper | list }}",
      "B ['A', 'C'] []",
    ],
  ])("%j", (template, text) => expect(render(template).text).toBe(text));
});

describe("formats", () => {
  test.each([
    ["{{ '%s-%03d %+.1f %#x %e' % (name, 7, 2.25, 255, 1500) }}", "widget-007 +2.2 0xff 1.500000e+03"],
    ["{{ '{}|{:>4}|{n:.2f}|{:,}'.format('a', 'b', 1234567, n=1) }}", "a|   b|1.00|1,234,567"],
  ])("%j", (template, text) => expect(render(template).text).toBe(text));
});

describe("keeps Jinja's scopes", () => {
  test.each([
    ["{% set n = 0 %}{% for f in flags %}{% set n = n + 1 %}{{ n }}{% endfor %}{{ n }}", "1110"],
    ["{% set ns = namespace(n=0) %}{% for f in flags %}{% set ns.n = ns.n + 1 %}{% endfor %}{{ ns.n }}", "3"],
    ["{% for f in flags %}[{{ name }}]{% endfor %}{% set name = 'late' %}{{ name }}", "[][][]late"],
    [
      "{% for k, v in sizes.items() if v > 1 %}{{ k }}{{ loop.last }}{% endfor %}{% for x in missing %}{% else %}none{% endfor %}",
      "aTruenone",
    ],
    [
      "{% macro m(a, b=a) %}{{ a }}{{ b }}{{ caller() if caller }}{% endmacro %}{{ m(1) }}{% call m(2, b=3) %}!{% endcall %}",
      "1123!",
    ],
    ["{% with name = 'w' %}{% set t | upper %}{{ name }}{% endset %}{{ t }}{% endwith %}{{ name }}", "Wwidget"],
    ["{% set c = cycler(1, 2) %}{{ c.next() }}{{ c.next() }}{{ c.current }}", "121"],
  ])("%j", (template, text) => expect(render(template).text).toBe(text));
});

test.each([
  ["a {{ name", "syntax", "{{", "has no `}}`"],
  ["{% if name %}a", "syntax", "{% if name %}", "has no `endif`"],
  ["{% for a in flags %}{% endif %}", "syntax", "{% endif %}", "needs `endfor`"],
  ["{% do flags.append(1) %}", "syntax", "{% do flags.append(1) %}", "has no `do`"],
  ["{{ name | shout }}", "syntax", "shout", "no filter"],
  ["{{ missing.url }}", "runtime", "missing.url", "`missing` is undefined"],
  ["{{ name + 1 }}", "runtime", "name + 1", "str and int"],
  ["{% macro m() %}{% endmacro %}{{ m(1) }}", "runtime", "m(1)", "at most 0"],
  ["{% include 'a' %}", "runtime", "{% include 'a' %}", "cannot load"],
  ["{{ name | urlize }}", "unsupported", "name | urlize", "works in Jinja2"],
])("%j fails at its cause", (template, kind, at, message) =>
  expect(failureOf(template)).toEqual({ kind, at, message: expect.stringContaining(message) }),
);

test.each([
  "{{ 'x' * 10 ** 12 }}",
  "{{ [0] * 10 ** 12 }}",
  "{{ range(10 ** 12) | length }}",
  "{{ '%99999999999s' % 1 }}",
  "{{ '%.99999999999d' % 1 }}",
  "{% for a in range(999) %}{% for b in range(999) %}{% for c in range(999) %}{% endfor %}{% endfor %}{% endfor %}",
  "{% for a in range(9999) %}{{ 'x' * 9999 }}{% endfor %}",
  "{% set ns = namespace(t='x') %}{% for a in range(99) %}{% set ns.t = ns.t ~ ns.t %}{% endfor %}",
  "{% set l = [0] %}{% for a in range(99) %}{{ l.extend(l) }}{% endfor %}",
  "{% set l = [] %}{{ l.append(l) }}{{ l }}",
  "{% macro m() %}{{ m() }}{% endmacro %}{{ m() }}",
  `{{ ${"(".repeat(5000)}1${")".repeat(5000)} }}`,
  `{{ 1${" + 1".repeat(50_000)} }}`,
  "{% if 1 %}".repeat(5000),
  "x".repeat(2_000_001),
])("stops at a limit: case %#", (template) => expect(failureOf(template).kind).toBe("limit"));

test.each(["name.constructor", "name['__proto__']", "flags.length", "sizes.toString", "range.call"])(
  "%s shows nothing of JavaScript",
  (expression) => expect(render(`{{ ${expression} }}`).text).toBe(""),
);

const PIECES = [
  ...["{{", "}}", "{%", "%}", "{#", "#}", "-", " ", "\n", "$", "{", "}", "'", "(", ")", "[", "]", ".", "|", ",", "é"],
  ...["name", "flags", "1", "join", "if", "{{ name }}", "{% if name %}", "{% endif %}", "{% raw %}", "{% endraw %}"],
  ...["{% for f in flags %}", "{% endfor %}"],
];
const soup = fc.array(fc.constantFrom(...PIECES), { maxLength: 14 }).map((pieces) => pieces.join(""));

test("any text fails at a place within it, or renders with a source map that covers the output", () =>
  fc.assert(
    fc.property(soup, (template) => {
      const error = errorOf(template);
      if (error) {
        const { pos, end } = error.span!;
        expect([0 <= pos, pos < end, end <= template.length]).toEqual([true, true, true]);
        // Plain text cannot fail, so the place is at the first tag or after it.
        expect(template.slice(0, pos + 2)).toMatch(/\{[{%#]/);
        return;
      }
      const { text, segments } = render(template);
      const pieces = segments.map(({ pos, end, template: from, isVerbatim }) =>
        isVerbatim ? template.slice(from.pos, from.end) : text.slice(pos, end),
      );
      expect(pieces.join("")).toBe(text);
      expect([0, ...segments.map(({ end }) => end)]).toEqual([...segments.map(({ pos }) => pos), text.length]);
    }),
    FUZZING,
  ));

test("escaped text renders back to itself", () =>
  fc.assert(
    fc.property(soup, (text) => void expect(render(`${escapeJinja(text)}\n`).text).toBe(text)),
    FUZZING,
  ));
