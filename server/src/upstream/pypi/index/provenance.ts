import { reasonOf } from "../../../base/errors";
import { HttpError } from "../../../host/download";
import { digestOf } from "../../../repository/digests";
import type { Digest } from "../../../repository/manifest";
import type { Context } from "../context";
import type { Draft } from "../ebuild/draft";
import type { Decision } from "../../drafting/notes";

/** What pypi.eclass needs to verify an sdist. */
export interface Verification {
  readonly publisher: string;
  /** Of the provenance document, which is a distfile too. */
  readonly digest: Digest;
}

export async function verificationOf(
  { index, eclasses, repository }: Context,
  { sources: { distfile }, build }: Draft,
): Promise<Decision<Verification | undefined>> {
  const none = { value: undefined, notes: [] };
  // To verify, pypi.eclass takes over src_unpack, which crates need for themselves.
  if (!distfile?.listed || index.isPrivate || build.buildsRust || !eclasses.knows("PYPI_VERIFY_REPO")) return none;
  try {
    const provenance = await index.provenanceOf(distfile.listed);
    if (!provenance) return none;
    const digest = await digestOf([provenance.bytes], repository.layout.manifestHashes);
    return { value: { publisher: provenance.publisher, digest }, notes: [] };
  } catch (error) {
    return { ...none, notes: [{ message: `PYPI_VERIFY_REPO is not set: ${reasonOf(error, HttpError)}` }] };
  }
}
