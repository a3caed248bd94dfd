import { readQuery } from "../query/read-query";
import { reverseDependencies, type ReverseDependencies } from "../query/reverse-dependencies";
import type { Search } from "../query/search";
import type { Repository } from "../repository/repository";

/** A search whose repository follows from the package that is changed. */
export type Scope = Omit<Search, "repositories">;

/** `name` is `category/name`. */
export function dependentsIn(scope: Scope, repository: Repository, name: string): Promise<ReverseDependencies> {
  return reverseDependencies({ ...scope, repositories: [repository] }, readQuery(name));
}
