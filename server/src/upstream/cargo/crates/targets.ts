/** Undefined is a condition that holds on some Linux systems only, such as an architecture. */
type Truth = boolean | undefined;

const MAX_TARGET_LENGTH = 2000;

const ON_LINUX: Readonly<Record<string, (value: string) => Truth>> = {
  unix: () => true,
  windows: () => false,
  target_os: (value) => value === "linux",
  target_family: (value) => value === "unix",
  target_vendor: (value) => (["apple", "win7", "uwp", "fortanix"].includes(value) ? false : undefined),
  target_env: (value) => (["msvc", "sgx", "p1", "p2", "p3"].includes(value) ? false : undefined),
  target_arch: (value) => (value.startsWith("wasm") ? false : undefined),
};

/** Whether a key of Cargo.toml's `[target]`, a triple or a `cfg(...)`, can apply to a Linux system. */
export function mayBeLinux(target: string): boolean {
  if (!target.startsWith("cfg(")) return /-linux-(?!android)/.test(target);
  if (target.length > MAX_TARGET_LENGTH) return true;
  const tokens = (target.match(/"[^"]*"|\w+|[()=]/g) ?? []).reverse();
  function take(token: string): boolean {
    return tokens.at(-1) === token && tokens.pop() !== undefined;
  }
  function predicate(): Truth {
    const name = tokens.pop() ?? "";
    if (!take("(")) {
      const value = take("=") ? (tokens.pop() ?? "").slice(1, -1) : "";
      return Object.hasOwn(ON_LINUX, name) ? ON_LINUX[name]?.(value) : undefined;
    }
    const operands: Truth[] = [];
    while (tokens.length > 0 && !take(")")) operands.push(predicate());
    const decisive = name === "any";
    const result = operands.includes(decisive) ? decisive : operands.includes(undefined) ? undefined : !decisive;
    return name === "not" && result !== undefined ? !result : result;
  }
  return predicate() !== false;
}
