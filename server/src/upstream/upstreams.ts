import { pypi } from "./pypi/upstream";
import type { Upstream } from "./upstream";

/** A package belongs to the first that recognises it. */
export const UPSTREAMS: readonly Upstream[] = [pypi];
