import type { Analysis } from "../../../analysis/model";
import { renewCrates } from "./crates";
import { renewGitCrates } from "./git-crates";
import { renewLicenses } from "./licenses";
import type { Renewal, Target } from "./model";
import { renewRustMinVer } from "./rust-min-ver";

/** Each is made for the ebuild as the ones before it have left it, and is undefined when there is nothing to change. */
export const RENEWALS: readonly ((ebuild: Analysis, target: Target) => Renewal | undefined)[] = [
  renewCrates,
  renewGitCrates,
  renewLicenses,
  renewRustMinVer,
];
