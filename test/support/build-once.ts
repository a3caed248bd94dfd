import { build } from "../../scripts/bundle";

/** Tests of the command line and the server run the bundle that users get. */
export default () => build();
