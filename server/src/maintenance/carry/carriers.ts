import type { Carrier } from "./carrier";
import { carryCommit } from "./commit";
import { carryCrates, carryOwnCrate } from "./crates";
import { carryElpaPackage } from "./elpa/package";
import { keepFileNames } from "./file-names";
import { carryGoModule } from "./go";
import { carryLicense } from "./license";
import { compareBuildOptions } from "./options/options";
import { carryPatches } from "./patches/patches";
import { carryBackend } from "./python/backend";
import { carryPythonCompat } from "./python/python-compat";
import { carryRequirements } from "./python/requirements";
import { carrySdistName } from "./python/sdist-name";
import { checkSourceFiles } from "./source-files";
import { checkSourceFolder } from "./source-folder";

/**
 * In order, each with the edits of those before it. The first ones settle which archive is read. Any may edit SRC_URI,
 * as the Manifest is made after the last.
 */
export const CARRIERS: readonly Carrier[] = [
  carryCommit,
  carryOwnCrate,
  carryElpaPackage,
  carrySdistName,
  keepFileNames,
  checkSourceFolder,
  carryPatches,
  checkSourceFiles,
  compareBuildOptions,
  carryLicense,
  carryCrates,
  carryBackend,
  carryPythonCompat,
  carryRequirements,
  carryGoModule,
];
