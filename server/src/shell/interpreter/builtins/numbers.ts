/** One `%` of a printf format. */
export interface Directive {
  readonly conversion: string;
  readonly flags: string;
  readonly width: number;
  readonly precision: number | undefined;
}

const BASES: Readonly<Record<string, number>> = { d: 10, i: 10, u: 10, o: 8, x: 16, X: 16 };
const DEFAULT_PRECISION = 6;

/** The digits of a double that are right on every machine. Bash computes in `long double`, whose size varies. */
const PORTABLE_DIGITS = 15;

/** Undefined where bash would complain, or where the result depends on the machine. */
export function formatNumber(argument: string, directive: Directive): string | undefined {
  const text = /^['"]/.test(argument) ? String(argument.codePointAt(1) ?? 0) : argument || "0";
  const [, sign, digits = ""] = /^\s*([-+]?)(.*)$/s.exec(text) ?? [];
  const format = /^[eEfFgG]$/.test(directive.conversion) ? formatFloat : formatInteger;
  return format(digits, sign === "-", directive);
}

function signOf(isNegative: boolean, { flags }: Directive): string {
  return isNegative ? "-" : flags.includes("+") ? "+" : flags.includes(" ") ? " " : "";
}

function zeroFilled(prefix: string, digits: string, { flags, width }: Directive): string {
  return prefix + digits.padStart(flags.includes("0") && !flags.includes("-") ? width - prefix.length : 0, "0");
}

function formatInteger(digits: string, isNegative: boolean, directive: Directive): string | undefined {
  const { conversion, flags, precision } = directive;
  const base = BASES[conversion];
  if (!base || !/^(0[xX][\da-fA-F]+|0[0-7]*|[1-9]\d*)$/.test(digits)) return undefined;
  const magnitude = BigInt(digits.replace(/^0(?=\d)/, "0o"));
  const isSigned = conversion === "d" || conversion === "i";
  const number = isNegative ? -magnitude : magnitude;
  if (isSigned ? BigInt.asIntN(64, number) !== number : magnitude >> 64n) return undefined;
  const bare =
    precision === 0 && number === 0n ? "" : (isSigned ? magnitude : BigInt.asUintN(64, number)).toString(base);
  let shown = bare.padStart(precision ?? 0, "0");
  if (flags.includes("#") && base === 8 && !shown.startsWith("0")) shown = `0${shown}`;
  const prefix = isSigned
    ? signOf(number < 0n, directive)
    : flags.includes("#") && base === 16 && number !== 0n
      ? "0x"
      : "";
  const result = precision === undefined ? zeroFilled(prefix, shown, directive) : prefix + shown;
  return conversion === "X" ? result.toUpperCase() : result;
}

function formatFloat(digits: string, isNegative: boolean, directive: Directive): string | undefined {
  const { conversion, flags, precision = DEFAULT_PRECISION } = directive;
  if (!/^(\d+\.?\d*|\.\d+)([eE][-+]?\d{1,2})?$/.test(digits) || precision > PORTABLE_DIGITS) return undefined;
  const number = Number(digits);
  const significant = Math.max(precision, 1);
  const isGeneral = /g/i.test(conversion);
  const exponent = Number(number.toExponential(significant - 1).split("e")[1]);
  const isFixed = isGeneral ? exponent >= -4 && exponent < significant : /f/i.test(conversion);
  const decimals = isGeneral ? significant - 1 - (isFixed ? exponent : 0) : precision;
  const write = (places: number): string[] =>
    (isFixed ? number.toFixed(places) : number.toExponential(places)).split("e");
  const [mantissa = "", power] = write(decimals);
  // Which way a half is rounded depends on how the number is held.
  const isHalf = /5000$/.test(write(decimals + 4)[0] ?? "");
  if (isHalf || (isFixed && power) || mantissa.replace(/^[0.]+|\./g, "").length > PORTABLE_DIGITS) return undefined;
  const withPoint = mantissa.includes(".") ? mantissa : `${mantissa}.`;
  const shown = flags.includes("#") ? withPoint : withPoint.replace(isGeneral ? /\.?0*$/ : /\.$/, "");
  const suffix = power ? `e${power.charAt(0)}${power.slice(1).padStart(2, "0")}` : "";
  const result = zeroFilled(signOf(isNegative, directive), shown + suffix, directive);
  return /[EG]/.test(conversion) ? result.toUpperCase() : result;
}
