import { startBackstop } from "../../scripts/backstop/backstop";

/** The processes that run the tests start after this, and inherit the environment. */
export default async () => {
  const { environment, stop } = await startBackstop();
  Object.assign(process.env, environment);
  return stop;
};
