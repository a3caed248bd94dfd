import * as esbuild from "esbuild";
import { build } from "../../scripts/bundle";
import { precompile } from "./precompile";

/** Tests of the command line and the server run what the bundler makes, as users do. */
export default async () => {
  // esbuild would spend a third of its short life on collecting garbage.
  process.env.GOGC = "1000";
  await Promise.all([build(), precompile()]);
  await esbuild.stop();
  delete process.env.GOGC;
};
