import fc from "fast-check";
import { describe, expect, it } from "vitest";
import { hasBash, interpret, runInBash } from "./run-script";

const SEED = Number(process.env.FUZZ_SEED ?? 1);
const COUNT = Number(process.env.FUZZ_RUNS ?? 400);

const oneOf = fc.constantFrom;
const text = (pieces: string[], maxLength: number) => fc.string({ unit: oneOf(...pieces), maxLength });
/** Fills a template's holes from generators. */
const shape = (parts: TemplateStringsArray, ...holes: fc.Arbitrary<unknown>[]) =>
  fc.tuple(...holes).map((values) => String.raw({ raw: parts }, ...values));

const value = text(["a", "b", "B", "1", "23", ".", "-", "_", "/", " ", "  ", ",", ":", "*", "é"], 7).map(
  (s) => `'${s}'`,
);
const glob = [
  "a",
  "b",
  "1",
  ".",
  "-",
  "_",
  "*",
  "?",
  "[ab]",
  "[!a]",
  "[0-9]",
  "[[:upper:]]",
  "\\*",
  '"*"',
  "$y",
  '"$y"',
];
const pattern = fc.string({ unit: oneOf(...glob), minLength: 1, maxLength: 4 });
const extended = fc.oneof(pattern, shape`${text(glob, 1)}${oneOf(..."?*+@!")}(${pattern}|${pattern})${text(glob, 1)}`);
const { nested } = fc.letrec<{ nested: string; choice: string }>((tie) => ({
  choice: fc.oneof({ maxDepth: 2 }, text(["a", "b", "*", "?"], 2), tie("nested")),
  nested: shape`${text(["a", "*", "?"], 1)}${oneOf(..."?*+@!")}(${tie("choice")}|${tie("choice")})${text(["b", "*"], 1)}`,
}));
const emptyWord = text(
  ['""', "''", '$""', "$''", '"\\\n"', "$e", '"$e"', '"${n[@]}"', '${u:-""}', '${x+""}', "{,}", "k"],
  3,
);
const optionWords = text([" -a", " -b", " -ab", " -ba", " -bx", " -c", " --", " -", " x", ' ""'], 4);
const variables = shape`set -f; x=${value} y=${value} e=; a=(${value} ${value} ${value}); n=(); set -- ${value} ${value};`;
const name = oneOf("x", "x", "y", "e", "u", "a", "a[1]", "a[@]", "a[*]", "n[@]", "@", "*", "1");
const small = fc.integer({ min: 0, max: 4 });

const { word } = fc.letrec<{ word: string; operand: string; expansion: string }>((tie) => ({
  operand: fc.oneof({ maxDepth: 2 }, oneOf("w", "", '""', "p q", '"p q"', "$x", '"$x"'), tie("expansion")),
  expansion: fc.oneof(
    shape`\${${name}}`,
    shape`\${#${name}}`,
    shape`\${${name}${oneOf("#", "##", "%", "%%")}${pattern}}`,
    shape`\${${name}${oneOf("/", "//", "/#", "/%")}${pattern}/${oneOf("", "R", "$y", "p q")}}`,
    shape`\${${name}${oneOf("^", "^^", ",", ",,")}}`,
    shape`\${${oneOf("x", "e", "a[@]")}:${oneOf(0, 1, 2, 9, " -1", " -3")}:${small}}`,
    shape`\${${oneOf("x", "e", "u", "a[1]", "n[@]")}${oneOf("-", ":-", "+", ":+")}${tie("operand")}}`,
  ),
  word: fc
    .array(fc.oneof(tie("expansion"), shape`"${tie("expansion")}"`, oneOf("k", "''", '""', "\\ ")), {
      minLength: 1,
      maxLength: 3,
    })
    .map((parts) => parts.join("")),
}));

const { sum } = fc.letrec<{ sum: string }>((tie) => ({
  sum: fc.oneof(
    { maxDepth: 4 },
    oneOf("0", "1", "7", "012", "0x1f", "2#101", "i", "j", "u", "9223372036854775807"),
    shape`${tie("sum")} ${oneOf(..."+ - * & | ^ < > <= == != && || ,".split(" "))} ${tie("sum")}`,
    shape`(${tie("sum")}) ${oneOf("/", "%", "<<", ">>", "**")} ${oneOf(1, 2, 5)}`,
    shape`${oneOf(..."-!~")}(${tie("sum")})`,
    shape`(${tie("sum")} ? ${tie("sum")} : ${tie("sum")})`,
    shape`(${oneOf("i", "j")} ${oneOf("=", "+=", "*=", "|=")} ${tie("sum")})`,
    oneOf("(i++)", "(--j)"),
  ),
}));

const braceless = oneOf("a", "", "-", "${x}", '"{p,q}"', "{1..2}", "{b..a}", "{01..10..9}", "{-1..0}");
const { braces } = fc.letrec<{ braces: string }>((tie) => ({
  braces: fc.oneof({ maxDepth: 2 }, braceless, shape`${braceless}{${tie("braces")},${tie("braces")}}${braceless}`),
}));

const separators = oneOf("' '", "':'", "', '", "'.-'", "''");
const format = text(["%s", "%5s", "%-4s", "%.2s", "%d", "%03d", "%x", "%q", "%b", "%%", "\\n", "-"], 4);
const regex = text(["a", "b", ".", "\\.", "[0-9]+", "(a|b)", "([^.]*)", "(-.)?", "[[:space:]]", '"*"', '"$y"'], 3);

const variable = oneOf("p", "q", "r");
const declaration = fc.oneof(
  shape`${oneOf("local", "declare", "declare -g")} ${oneOf("", "", "-a", "-A", "-i", "-x", "-u", "-l", "+x", "+i")} ${variable}${oneOf("", "=1+1", "=Ab", "+=2", "=([1]=3)")}`,
  shape`${oneOf("export", "export -n", "unset", "unset -n")} ${variable}`,
  shape`${variable}${oneOf("=4", "+=5", "[2]=6", "=([0]=7)", "+=([3]=8)")}`,
  oneOf("local -n r=p", "local -n r=q", "unset 'p[0]'", "read q <<< 9", ": ${r:=0}", "(( r++ ))", "local -I p"),
);
const declarations = fc.array(declaration, { minLength: 1, maxLength: 3 }).map((lines) => lines.join("; echo $?; "));

const { statement } = fc.letrec<{ statement: string }>((tie) => ({
  statement: fc.oneof(
    { maxDepth: 3 },
    oneOf(
      "true",
      "false",
      "echo $?",
      "v=$(exit 2)",
      "((v++))",
      "[[ $v ]]",
      "return 3",
      "exit 4",
      "echo ${PIPESTATUS[*]}",
    ),
    shape`{ ${tie("statement")}${oneOf(";", " &&", " ||")} ${tie("statement")}; }`,
    shape`{ ! ${tie("statement")}; }`,
    shape`( ${tie("statement")} )`,
    shape`v=$( ${tie("statement")} )`,
    shape`{ (exit ${small}) | ${tie("statement")}; }`,
    shape`if ${tie("statement")}; then ${tie("statement")}; else ${tie("statement")}; fi`,
    shape`for i in 1 2; do ${tie("statement")} ${oneOf("", "&& break", "|| continue")}; echo $i; done`,
    shape`case a in a) ${tie("statement")} ${oneOf(";;", ";&", ";;&")} *) ${tie("statement")};; esac`,
  ),
}));

const directive = shape`%${text([..."-+ #0"], 2)}${oneOf("", 1, 8)}${oneOf("", ".", ".0", ".3")}`;
const awkward = text([...'a \t\n"$\\~#=*!,é@', "\x01"], 3).map((item) => `'${item}'`);

const SCRIPTS: Record<string, fc.Arbitrary<string>> = {
  "parameter expansion": shape`${variables} show ${word}`,
  assignment: shape`${variables} v=${word}; show "$v"`,
  "splitting by IFS": shape`${variables} IFS=${separators}; show ${oneOf("", "k", "$y")}$x "$*" "\${a[*]}" $y"k"`,
  patterns: shape`${variables} [[ $x == ${extended} ]]; echo $?; case $x in ${pattern}) echo yes;; esac`,
  "empty words": shape`${variables} show ${emptyWord} ${emptyWord}; v=(${emptyWord} k); for i in ${emptyWord}; do echo \${#v[@]}; done; [ -n ${emptyWord} ]; echo $?`,
  "nested pattern groups": shape`p='${nested}'; [[ '${text(["a", "b"], 3)}' == $p ]]; echo $?`,
  declarations: shape`g() { ${declarations}; declare -p p q r; }; f() { ${declarations}; g; declare -p p q r; }; ${oneOf("", "p=1;", "q=(1 2);")} f; declare -p p q r`,
  "exit statuses": shape`f() { :; ${statement}; echo $? $v; }; ${oneOf("", "", "set -e;", "set -o pipefail;")} (trap 'echo end $?' EXIT; f)`,
  "lists under IFS": shape`${variables} IFS=${oneOf("':'", "', '", "' '")}; show ${word}; v=${word}; show "$v"`,
  quoting: shape`x=${awkward}; declare -A m=(["k$x"]=$x); declare -p x m; printf '%q\\n' "$x"; echo "\${x@Q}" "\${x@A}"`,
  numbers: shape`printf '${directive}${oneOf(..."duoxX")}|${directive}${oneOf(..."feg")}' ${oneOf(0, 7, -12, "0x1F", "010")} ${oneOf(0, 3.14159, -0.00012, 1234567, "1e3")}`,
  getopts: shape`set --${optionWords}; while getopts ${oneOf("ab:", ":ab:", "abc", ":a")} o; do show "$o" "\${OPTARG-unset}" $OPTIND; done; show "$o" $OPTIND`,
  "regular expressions": shape`${variables} [[ $x =~ ${oneOf("^", ".")}${regex} ]]; show $? "\${BASH_REMATCH[@]}"`,
  arithmetic: shape`i=3 j=-2; show $(( ${sum} )) $i $j`,
  "brace expansion": shape`${variables} show ${braces}`,
  read: shape`${variables} IFS=${separators} read -r ${oneOf("p", "p q", "p q r", "-a p", "-d . p q")} <<< "$x$y"; show $? "\${p[@]}" "$q" "$r"`,
  printf: shape`printf 'k${format}' ${oneOf("", "1", "12 255", "0 7 34")}; printf '%s|%q' ${value} ${value.filter((item) => !item.includes("é"))}`,
};

/** The share that must be evaluated, where many scripts are meant to be unknown. */
const LEAST_KNOWN: Record<string, number> = {
  "nested pattern groups": 0.5,
  declarations: 0.9,
  "lists under IFS": 0.85,
};

const LEAVING_STATE = ["declarations", "exit statuses"];

describe.skipIf(!hasBash)("generated scripts print what real bash prints", () => {
  it.each(Object.keys(SCRIPTS))("%s", (subject) => {
    const scripts = fc.sample(SCRIPTS[subject]!, { seed: SEED, numRuns: COUNT });
    const expected = runInBash(scripts, { needsSubshell: LEAVING_STATE.includes(subject) });
    const results = scripts.map((script, index) => ({ script, bash: expected[index], ours: interpret(script) }));
    const known = results.filter(({ ours }) => !ours.includes("¿"));
    const wrong = known.filter(({ bash, ours }) => bash !== ours);
    expect(wrong.sort((left, right) => left.script.length - right.script.length).slice(0, 6)).toEqual([]);
    expect(known.length / scripts.length).toBeGreaterThan(LEAST_KNOWN[subject] ?? 0.98);
  });
});
