import { rmSync } from "node:fs";
import { resolve } from "node:path";
import { startBackstop } from "../../scripts/backstop/backstop";

/** The processes that run the tests start after this, and inherit the environment. */
export default async () => {
  const { environment, stop } = await startBackstop();
  // No test may touch the user's own cache.
  const cache = resolve(".cache/test/cache-home");
  rmSync(cache, { recursive: true, force: true });
  Object.assign(process.env, environment, { XDG_CACHE_HOME: cache });
  return stop;
};
