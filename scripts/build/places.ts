import { join } from "node:path";
import { root } from "../bootstrap.js";

/** The copy of the sources that this build reads, and that these scripts run from. */
export const SOURCES: string = root;
/** The checkout, which has the packages and gets the build. */
export const CHECKOUT: string = process.argv[2];
/** Slow steps keep their results here, each under a hash of its input. */
export const BUILD_CACHE: string = join(CHECKOUT, "node_modules/.cache/queens");
