import { describe, expect, it } from "vitest";
import { BudgetExceeded } from "../../server/src/shell/interpreter/budget";
import { hasBash, interpret, runInBash } from "./run-script";

const KNOWN: readonly [script: string, output: string][] = [
  ["a='x  y'; show $a \"$a\" ''$b \"$b\" $b", "<x><y><x  y><><>"],
  ["a=1.2.3; show ${a%.*} ${a%%.*} ${a#*.} ${a##*.} ${a/./_} ${a//./_}", "<1.2><1><2.3><3><1_2.3><1_2_3>"],
  ["a=abc; show ${a/#a/x} ${a/%c/x} ${a/#/-} ${a:1} ${a: -1} ${a:0:-1} ${#a}", "<xbc><abx><-abc><bc><c><ab><3>"],
  ["a=aBc; show ${a^} ${a^^} ${a,,} ${a@U} ${a@Q}", "<ABc><ABC><abc><ABC><'aBc'>"],
  ["e=; show ${u-a} ${e-b} ${e:-c} ${e+d} ${e:+e} ${u:=f} $u", "<a><c><d><f><f>"],
  ['n=() a=(x y); show "${u-${n[@]}}" "${a+${n[@]}}" "${n[@]+x}" "${a[@]+"${a[@]}"}"', "<><><x><y>"],
  ['a=( x "" y ); show 3 "" ${#a[@]}; [ -n "" ]; echo $?', "<3><><3>\n1"],
  ['a=(x y); show "${a[@]:5:-1}" z', "<z>"],
  ["[[ a.tar == *@(tar|zip) ]]; echo $?", "0"],
  ["a=b b=(1 2); r='b[@]'; show ${!a} ${!r} ${!b[@]}", "<1><1><2><0><1>"],
  ['p_a=1 p_b=2; show ${!p_*} "${!p_@}"', "<p_a><p_b><p_a><p_b>"],
  [
    "show a{1..3} {a,b}{c,d} {08..10} {c..a} {1..7..3} {x}",
    "<a1><a2><a3><ac><ad><bc><bd><08><09><10><c><b><a><1><4><7><{x}>",
  ],
  ['a=(x \'y z\'); a+=(w); a[5]=v; show "${a[@]}" ${#a[@]} "${a[*]:1:2}" ${a[-1]}', "<x><y z><w><v><4><y z w><v>"],
  ['a=(ab cb); show "${a[@]/%/+}" "p${a[@]%b}s"', "<ab+><cb+><pa><cs>"],
  ["declare -A m=([one]=1 [two]=2 [three]=3); m[k y]=4; unset 'm[two]'; show \"${!m[@]}\"", "<k y><three><one>"],
  [
    "show $((1 + 2 * 3)) $((2 ** 10 % 7)) $((16#ff)) $((010)) $((1 << 63)) $((-7 / 2))",
    "<7><2><255><8><-9223372036854775808><-3>",
  ],
  ["i=1; e='i + 1'; (( i += 2, j = i++ )); show $i $j $((e * 2)) $((i > 3 ? 5 : 6))", "<4><3><10><5>"],
  ['[[ foo-1.2 =~ ^([[:alpha:]]+)-([0-9.]+)$ ]] && show "${BASH_REMATCH[@]}"', "<foo-1.2><foo><1.2>"],
  ["p='a*'; [[ ab == $p ]]; x=$?; [[ ab == \"$p\" ]]; show $x $?", "<0><1>"],
  ["[[ 1_rc2 == +([0-9])_@(rc|beta)?([0-9]) && ! -v none && a < b && 10 -gt 9 ]]; show $?", "<0>"],
  ["case b in a) echo 1;; b|c) echo 2;& d) echo 3;;& *) echo 4;; esac", "2\n3\n4"],
  ["for i in 1 2 3; do for j in a b; do [[ $i == 2 ]] && continue 2; echo -n $i$j; break; done; done", "1a3a"],
  ["for ((i = 0; i < 2; i++)); do echo -n $i; done; until ((i == 0)); do echo -n $((i--)); done", "0121"],
  ["f() { local a=in; g; }; g() { echo $a; a=set; }; a=out; f; echo $a", "in\nout"],
  ["f() { declare -n r=$1; r+=(z); }; a=(y); f a; show ${a[@]}", "<y><z>"],
  ["f() { shift; show \"$@\" $# ${FUNCNAME}; return 3; }; f a b 'c d'; echo $?", "<b><c d><2><f>\n3"],
  ['a=1; b=$(a=2; echo $a; echo); (a=3); show $a "$b" `echo c`', "<1><2><c>"],
  ["a=x; read -r -d '' v <<-END\n\t$a \\$a\n\tb\n\tEND\nshow \"$v\"", "<x $a\nb>"],
  ['IFS=: read -r a b <<< \'x::y:z\'; IFS=. read -a p <<< 1.2; show "$a" "$b" ${p[1]}', "<x><:y:z><2>"],
  ["IFS=,; a=(1 2); s=',x,,y,'; show \"${a[*]}\" $s", "<1,2><><x><><y>"],
  [
    "printf 'a\\nb\\n' | while read l; do echo -n $l.; done; mapfile -t m < <(echo 1; echo 2); show ${m[@]}",
    "a.b.<1><2>",
  ],
  ["printf '%s-%03d|%-3s|%q\\n' a 7 b 'c d'; printf -v v '%s,' x y; echo $v", "a-007|b  |c\\ d\nx,y,"],
  ["n=v; eval \"$n=(a b)\"; eval 'f() { echo ${v[1]}; }'; f", "b"],
  [": a 'b|c'; show \"${_/|/,}\"", "<b,c>"],
  ["f() { echo $a; }; a=1; a=2 f; f", "2\n1"],
  ["f() { :; }; declare -F f; type -t f; unset -f f; declare -F f || echo gone", "f\nfunction\ngone"],
  ["declare -i n=1+2; n+=4; declare -u u=a; show $n $u $'\\x41\\t'", "<7><A><A\t>"],
  ['set -- a b; [ $# = 2 -a -n "$1" ] && test ! -z x && show "${@:2}"', "<b>"],
];

describe("a script prints", () => {
  it.each(KNOWN)("%s", (script, output) => expect(interpret(script).trimEnd()).toBe(output));

  it.skipIf(!hasBash)("what real bash prints", () => {
    const outputs = runInBash(KNOWN.map(([script]) => script));
    expect(outputs.map((output) => output.trimEnd())).toEqual(KNOWN.map(([, output]) => output));
  });
});

describe("what cannot be known spreads, and no further", () => {
  it.each([
    ['a=$(uname); echo "x${a}y" "${#a}" z', "x¿y ¿ z"],
    ['n=$(nproc); for ((i = ${n}; i > 0; i--)); do ((i > 2)) && a=x; done; echo "$a"', "¿"],
    ['a=1 b=2; if [[ -e /etc ]]; then a=3; fi; echo "$a" $b', "¿ 2"],
    ['a="x"; [[ -e f ]] && a+=" y"; echo "$a"', "x ¿"],
    ['f() { [[ -e f ]] || return; a=2; }; a=1; f; b=3; echo "$a" $b', "¿ 3"],
    ['for i in $(ls); do a=$i; done; echo "$a"', "¿"],
    ['a=(x $(ls)); echo "${a[0]}" "${#a[@]}"', "x ¿"],
    ['a=1; case $(uname) in Linux) a=2;; esac; echo "$a"', "¿"],
    ['shopt -s extglob; [[ "" == *!(a)? ]] && a=1; b=x; echo "$a" "${b%*@(|a)}" "${b%*@(x|a)}."', "¿ ¿ ."],
    ['[[ "" == @(*@(|a)) ]]; echo $?', "¿"],
    ["[[ -e f ]] && false || echo certain", "certain"],
    ['echo "$RANDOM" "$(</etc/passwd)"', "¿ ¿"],
  ])("%s", (script, output) => expect(interpret(script).trimEnd()).toBe(output));
});

describe("a budget stops", () => {
  it.each([
    ["while :; do :; done", "steps"],
    ["f() { f; }; f", "nested"],
    ["e='eval $e'; eval $e", "nested"],
    ["a=x; while :; do a=$a$a; done", "string"],
    ['a=(x); while :; do a+=("${a[@]}"); done', /list|steps/],
    ["a[999999999999]=x", "list"],
    ["echo {1..999999999}", /list|steps/],
    ["echo {0..9}{0..9}{0..9}{0..9}{0..9}{0..9}{0..9}{0..9}{0..9}", /list|steps/],
    ["printf '%999999999s' x", "string"],
  ])("%s", (script, limit) => {
    expect(() => interpret(script)).toThrow(BudgetExceeded);
    expect(() => interpret(script)).toThrow(limit);
  });
});
