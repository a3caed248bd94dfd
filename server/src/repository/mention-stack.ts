import { getOrCompute } from "../base/lazy";
import { concerns, type Mention } from "./profile-variables";

/** Given what each file says of one package, finds the last word on a flag. */
export type MentionStack = (forPackage: (path: string) => readonly Mention[]) => (flag: string) => Mention | undefined;

/** `items` are in order: words on all packages, and the paths of the files that speak of single ones. */
export function stackMentions(items: readonly (Mention | string)[]): MentionStack {
  const placed = items.map((item, place) => ({ item, place }));
  const general = placed.flatMap(({ item, place }) => (typeof item === "string" ? [] : { mention: item, place }));
  const files = placed.flatMap(({ item, place }) => (typeof item === "string" ? { path: item, place } : []));
  const byName = new Map(general.map((each) => [each.mention.word.replace(/^[-+]/, ""), each]));
  const wildcards = general.filter(({ mention }) => mention.word.endsWith("*"));
  const lastGeneral = new Map<string, { readonly mention: Mention | undefined; readonly place: number }>();
  const findGeneral = (flag: string) => {
    const [named, wild] = [byName.get(flag), wildcards.findLast(({ mention }) => concerns(mention.word, flag))];
    return (wild && wild.place > (named?.place ?? -1) ? wild : named) ?? { mention: undefined, place: -1 };
  };
  return (forPackage) => {
    const own = files.flatMap(({ path, place }) => forPackage(path).map((mention) => ({ mention, place })));
    return (flag) => {
      const last = getOrCompute(lastGeneral, flag, () => findGeneral(flag));
      return (own.findLast(({ mention, place }) => place > last.place && concerns(mention.word, flag)) ?? last).mention;
    };
  };
}
