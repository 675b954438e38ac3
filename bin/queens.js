#!/usr/bin/env node
import { existsSync, readFileSync } from "node:fs";

// A checkout has the build scripts and keeps itself installed and built; a package comes built.
const bootstrap = new URL("../scripts/bootstrap.js", import.meta.url);
/** @type {string} */
const build = existsSync(bootstrap)
  ? (await import(bootstrap.href)).ensureBuilt()
  : readFileSync(new URL("../dist/current", import.meta.url), "utf8");

await import(new URL(`../dist/${build}/cli.js`, import.meta.url).href);
