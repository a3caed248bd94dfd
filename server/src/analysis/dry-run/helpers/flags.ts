import { print, statusOf, UNKNOWN_STATUS, type Status } from "../../../shell/interpreter/state";
import {
  concat,
  EMPTY,
  isOpenEnded,
  NEWLINE,
  plain,
  slice,
  UNKNOWN,
  type Value,
} from "../../../shell/interpreter/value";
import { die, type Build, type Helper } from "../build";
import { findFlag } from "../flags";

function isKnownToLack({ analysis, flags }: Build): boolean {
  return flags.implicit !== undefined && analysis.evaluation.metadata.IUSE.isKnown;
}

function testFlag(build: Build, word: Value = EMPTY): Status {
  if (word.isUnknown) return UNKNOWN_STATUS;
  const isNegated = word.text.startsWith("!");
  const name = word.text.slice(Number(isNegated));
  const setting = findFlag(build.flags, name);
  if (build.flags.own.has(name)) build.askedFlags.add(name);
  if (setting) return statusOf(setting.isOn !== isNegated);
  if (!isKnownToLack(build) || !build.eapi.iuseInjection) return UNKNOWN_STATUS;
  die(build, "flag", `The flag ${name} is not in IUSE.`);
  return UNKNOWN_STATUS;
}

/** Prints one of two texts, or nothing where that text is undefined. */
function printByFlag(build: Build, args: readonly Value[], ifOn: Value, ifOff: Value | undefined): Status {
  const status = args.some(isOpenEnded) ? UNKNOWN_STATUS : testFlag(build, args[0]);
  const text = status === UNKNOWN_STATUS ? UNKNOWN : status === 0 ? ifOn : ifOff;
  if (text) print(build.shell, concat(text, NEWLINE));
  return ifOff ? 0 : status;
}

function configureOption(ifOn: string, ifOff: string): Helper {
  return (build, args) => {
    const [flag, written, value] = args;
    if (!flag?.text) return 1;
    const option = written?.text ? written : flag;
    const hasValue = value !== undefined && (value.text !== "" || build.eapi.emptyOptionValue);
    const suffix = hasValue ? concat(plain("="), value) : EMPTY;
    return printByFlag(build, args, concat(concat(plain(ifOn), option), suffix), concat(plain(ifOff), option));
  };
}

const usev: Helper = (build, args) => {
  const [flag = EMPTY, text] = args;
  const most = build.eapi.usevSecondArgument ? 2 : 1;
  if (args.length > most && !args.some(isOpenEnded)) {
    return die(build, "arguments", `usev takes at most ${most === 1 ? "one argument" : "two arguments"} in this EAPI.`);
  }
  return printByFlag(build, args, text?.text ? text : slice(flag, Number(flag.text.startsWith("!"))), undefined);
};

const usex: Helper = (build, args) => {
  const [, ifOn = plain("yes"), ifOff = plain("no"), suffixOn = EMPTY, suffixOff = EMPTY] = args;
  return printByFlag(build, args, concat(ifOn, suffixOn), concat(ifOff, suffixOff));
};

const inIuse: Helper = (build, [flag]) => {
  if (!flag?.text) return die(build, "arguments", "in_iuse needs a flag.");
  if (findFlag(build.flags, flag.text)) return 0;
  return flag.isUnknown || !build.analysis.evaluation.metadata.IUSE.isKnown ? UNKNOWN_STATUS : 1;
};

export const FLAG_HELPERS: Readonly<Record<string, Helper>> = {
  use: (build, [flag]) => testFlag(build, flag),
  useq: (build, [flag]) => testFlag(build, flag),
  usev,
  usex,
  use_with: configureOption("--with-", "--without-"),
  use_enable: configureOption("--enable-", "--disable-"),
  in_iuse: inIuse,
};
