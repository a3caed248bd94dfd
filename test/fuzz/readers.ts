import { ANSWER_READERS } from "./answers";
import { CHECKOUT_READERS } from "./checkouts";
import { SOURCE_READERS } from "./sources";

export const READERS = [...ANSWER_READERS, ...SOURCE_READERS, ...CHECKOUT_READERS];
