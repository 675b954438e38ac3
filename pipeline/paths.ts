import { existsSync, readFileSync } from "node:fs";
import { dirname, join } from "node:path";
import { fileURLToPath } from "node:url";

const here = dirname(fileURLToPath(import.meta.url));
// This file runs from dist/<build>/ in the product and from pipeline/ under the tests.
const bundled = existsSync(join(here, "fingerprints.json"));

export const packageRoot: string = join(here, bundled ? "../.." : "..");

/** A file of the running build: a worker's entry point, the site's sources, the fingerprints. */
export function builtFile(name: string): string {
  if (bundled) return join(here, name);
  return join(packageRoot, "dist", readFileSync(join(packageRoot, "dist/current"), "utf8"), name);
}

export function release(): string {
  return JSON.parse(readFileSync(join(packageRoot, "package.json"), "utf8")).version;
}

/** False for an installed package, which must never be written to. */
export function isCheckout(): boolean {
  return existsSync(join(packageRoot, "scripts/bootstrap.js"));
}
