import { EAPIS } from "../../pms/eapi";

export interface LayoutKey {
  /** Markdown. */
  readonly help: string;
  readonly values?: readonly string[];
  /** It takes one of `values`, and nothing else. */
  readonly isChoice?: boolean;
}

const BOOLEAN = { values: ["true", "false"], isChoice: true };
const OF_EAPIS = { values: EAPIS.map(({ name }) => name) };
const OF_HASHES = { values: ["BLAKE2B", "SHA512", "SHA256", "BLAKE2S", "SHA3_256", "SHA3_512"] };

/** Those that Portage or pkgcore reads. */
export const LAYOUT_KEYS: ReadonlyMap<string, LayoutKey> = new Map(
  Object.entries({
    masters: {
      help: "The repositories whose eclasses, licences, profiles and packages this one builds on. A later one overrides an earlier one.",
    },
    "repo-name": { help: "The repository's name. It overrides `profiles/repo_name`." },
    aliases: { help: "Other names under which the repository can serve as a master." },
    "thin-manifests": { ...BOOLEAN, help: "Whether a Manifest lists only distfiles, as is usual in git." },
    "use-manifests": {
      values: ["strict", "true", "false"],
      isChoice: true,
      help: "`strict` requires a Manifest entry for each file, `true` allows one to be missing, and `false` ignores Manifests.",
    },
    "manifest-hashes": { ...OF_HASHES, help: "The hashes that a new Manifest entry gets." },
    "manifest-required-hashes": { ...OF_HASHES, help: "The hashes that every Manifest entry must have." },
    "sign-commits": { ...BOOLEAN, help: "Whether commits are signed with OpenPGP." },
    "sign-manifests": { ...BOOLEAN, help: "Whether Manifests are signed with OpenPGP." },
    "update-changelog": { ...BOOLEAN, help: "Whether tools write a ChangeLog for each package." },
    "cache-formats": {
      values: ["md5-dict", "pms"],
      help: "The formats of the metadata cache, the preferred one first.",
    },
    "eapis-banned": { ...OF_EAPIS, help: "The EAPIs that no ebuild may use." },
    "eapis-deprecated": { ...OF_EAPIS, help: "The EAPIs that a new ebuild should not use." },
    "eapis-testing": { ...OF_EAPIS, help: "The EAPIs whose ebuilds may not have stable keywords yet." },
    "profile-eapis-banned": { ...OF_EAPIS, help: "The EAPIs that no profile may use." },
    "profile-eapis-deprecated": { ...OF_EAPIS, help: "The EAPIs that a new profile should not use." },
    profile_eapi_when_unspecified: {
      ...OF_EAPIS,
      help: "The EAPI of a profile that has no `eapi` file. It needs the profile format `profile-default-eapi`.",
    },
    "profile-formats": {
      values: [
        "pms",
        "portage-1",
        "portage-2",
        "profile-bashrcs",
        "profile-set",
        "profile-default-eapi",
        "profile-repo-deps",
        "profile-license",
        "build-id",
      ],
      help: "The extensions that the profiles use. `portage-1` allows folders in place of files, and `portage-2` also `repository:path` in `parent`.",
    },
    "properties-allowed": { help: "The words that an ebuild may put in PROPERTIES." },
    "restrict-allowed": { help: "The words that an ebuild may put in RESTRICT." },
  }),
);
