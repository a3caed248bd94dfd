import { cargoForm } from "./cargo/form";
import type { GeneratorForm } from "./drafting/form";
import { elpaForm } from "./elpa/form";
import { pypiForm } from "./pypi/form";

/** The generators of `UPSTREAMS`, for the front doors, which start without loading them. */
export const FORMS: readonly GeneratorForm[] = [pypiForm, cargoForm, elpaForm];
