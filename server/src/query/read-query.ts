import { UserError } from "../base/errors";
import { parseQuery, type AtomQuery } from "../pms/atom";

export function readQuery(text: string): AtomQuery {
  const { atom, problem } = parseQuery(text.trim());
  if (!atom) throw new UserError(`${problem.message}.`);
  if (atom.blocker) throw new UserError("A query cannot be a blocker: leave out the !.");
  if (atom.useDependencies.some(({ suffix }) => suffix !== "")) {
    throw new UserError("A USE dependency that ends in ? or = has a meaning only in an ebuild.");
  }
  return atom;
}
