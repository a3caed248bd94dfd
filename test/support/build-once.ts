import { build } from "../../scripts/bundle";
import { precompile } from "./precompile";

/** Tests of the command line and the server run what the bundler makes, as users do. */
export default async () => void (await Promise.all([build(), precompile()]));
