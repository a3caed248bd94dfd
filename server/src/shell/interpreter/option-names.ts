const names = (text: string): readonly string[] => text.trim().split(/\s+/);

/** The options of `set -o`, in the order that bash lists them. */
export const SET_OPTIONS = names(`
  allexport braceexpand emacs errexit errtrace functrace hashall histexpand history ignoreeof interactive-comments
  keyword monitor noclobber noexec noglob nolog notify nounset onecmd physical pipefail posix privileged verbose vi
  xtrace`);

export const SET_LETTERS: Readonly<Record<string, string>> = {
  a: "allexport",
  b: "notify",
  e: "errexit",
  f: "noglob",
  h: "hashall",
  k: "keyword",
  m: "monitor",
  n: "noexec",
  p: "privileged",
  t: "onecmd",
  u: "nounset",
  v: "verbose",
  x: "xtrace",
  B: "braceexpand",
  C: "noclobber",
  E: "errtrace",
  H: "histexpand",
  P: "physical",
  T: "functrace",
};

const COMPATIBILITY_LEVELS = names("compat31 compat32 compat40 compat41 compat42 compat43 compat44");

/** The options of `shopt`, in the order that bash lists them. */
export const SHOPT_OPTIONS = names(`
  autocd assoc_expand_once cdable_vars cdspell checkhash checkjobs checkwinsize cmdhist ${COMPATIBILITY_LEVELS.join(" ")}
  complete_fullquote direxpand dirspell dotglob execfail expand_aliases extdebug extglob extquote failglob
  force_fignore globasciiranges globskipdots globstar gnu_errfmt histappend histreedit histverify hostcomplete
  huponexit inherit_errexit interactive_comments lastpipe lithist localvar_inherit localvar_unset login_shell mailwarn
  no_empty_cmd_completion nocaseglob nocasematch noexpand_translation nullglob patsub_replacement progcomp
  progcomp_alias promptvars restricted_shell shift_verbose sourcepath varredir_close xpg_echo`);

/** Those of a script in bash 5.2, but for `patsub_replacement` and `globskipdots`, which Portage turns off. */
export const DEFAULT_OPTIONS: ReadonlySet<string> = new Set(
  names(`
    braceexpand hashall interactive-comments checkwinsize cmdhist complete_fullquote extquote force_fignore
    globasciiranges hostcomplete interactive_comments progcomp promptvars sourcepath`),
);

/** These change the language in ways that are not modelled. */
export const UNMODELLED_OPTIONS: ReadonlySet<string> = new Set([
  ...names("braceexpand history keyword noexec onecmd posix assoc_expand_once extdebug extquote localvar_unset"),
  ...COMPATIBILITY_LEVELS,
]);
