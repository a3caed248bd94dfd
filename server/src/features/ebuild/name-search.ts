/** Whether an editor's fuzzy filter could keep `label`: it holds the typed characters, in order. */
export function fits(typed: string, label: string): boolean {
  const text = label.toLowerCase();
  let next = 0;
  for (const character of typed.toLowerCase()) {
    next = text.indexOf(character, next) + 1;
    if (next === 0) return false;
  }
  return true;
}

/** Whole names first, then those that start with `typed`, those that hold it, and those that merely fit it. */
export function bestMatches<Item>(
  items: readonly Item[],
  typed: string,
  nameOf: (item: Item) => string,
  limit: number,
): Item[] {
  const wanted = typed.toLowerCase();
  const [exact, prefixed, holding, fitting]: [Item[], Item[], Item[], Item[]] = [[], [], [], []];
  for (const item of items) {
    const name = nameOf(item).toLowerCase();
    const index = name.indexOf(wanted);
    if (index >= 0) (name === wanted ? exact : index === 0 ? prefixed : holding).push(item);
    else if (name[0] === wanted[0] && fits(wanted, name)) fitting.push(item);
  }
  return [...exact, ...prefixed, ...holding, ...fitting].slice(0, limit);
}
