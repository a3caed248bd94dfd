declare const BUNDLED_BUILD_ID: string | undefined;

/** A hash of all the code of this build, for keying what it computed. Undefined when run from source. */
export const BUILD_ID: string | undefined = typeof BUNDLED_BUILD_ID === "string" ? BUNDLED_BUILD_ID : undefined;
