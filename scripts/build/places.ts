import { root } from "../bootstrap.js";

/** The copy of the sources that this build reads, and that these scripts run from. */
export const SOURCES: string = root;
/** The checkout, which has the packages and gets the build. */
export const CHECKOUT: string = process.argv[2];
