/** `amd64` of `amd64`, `~amd64` and `-amd64`. */
export function archOf(keyword: string): string {
  return keyword.replace(/^-?~?/, "");
}

/** By architecture, and those with a system, such as `arm64-macos`, last and by system. */
export function compareKeywords(left: string, right: string): number {
  const [leftKey, rightKey] = [sortKeyOf(left), sortKeyOf(right)];
  return Number(leftKey > rightKey) - Number(leftKey < rightKey);
}

function sortKeyOf(keyword: string): string {
  const [arch, ...system] = keyword.replace(/^[~-]+/, "").split("-");
  return `${system.join("-")} ${arch}`;
}
