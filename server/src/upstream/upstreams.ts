import { cargo } from "./cargo/upstream";
import { cpan } from "./cpan/upstream";
import { elpa } from "./elpa/upstream";
import { git } from "./git/upstream";
import { hackage } from "./hackage/upstream";
import { listing } from "./listing/upstream";
import { pypi } from "./pypi/upstream";
import { rubygems } from "./rubygems/upstream";
import type { Upstream } from "./upstream";

/** Of several that recognise a package, one that is in SRC_URI is asked first, and then the earlier one here. */
export const UPSTREAMS: readonly Upstream[] = [pypi, cargo, elpa, cpan, rubygems, hackage, git, listing];
