// Builds into dist/<hash of what was read>/. A build never changes once it is there, so a running
// pipeline keeps the code that its cache keys describe while the checkout is edited.

import { existsSync, readdirSync, statSync } from "node:fs";
import { join } from "node:path";
import { build } from "esbuild";
import { readIfPresent, removeTree, renamePatiently, sha256, writeAtomically } from "../../pipeline/engine/files.ts";
import { digest, readSources } from "../bootstrap.js";
import { browserScripts } from "./browser.ts";
import { Bundler } from "./bundle.ts";
import { compileKernels, kernelModule } from "./kernels.ts";
import { fingerprintModules, withoutSchemas } from "./modules.ts";
import { CHECKOUT, SOURCES } from "./places.ts";
import { schemaFiles, storedFormats } from "./schemas.ts";
import { checkerFiles, gatherSite } from "./site.ts";
import { validatorBuilds } from "./validators.ts";

const DIST = join(CHECKOUT, "dist");
const KEEP_OLD_BUILDS_MS = 14 * 24 * 3600 * 1000;

function writeIfChanged(path: string, text: string): void {
  if (readIfPresent(path)?.toString() !== text) writeAtomically(path, text);
}

async function dropOldBuilds(current: string): Promise<void> {
  for (const entry of readdirSync(DIST)) {
    if (entry === current || !/^([0-9a-f]{16}|\.building-.*)$/.test(entry)) continue;
    const changed = statSync(join(DIST, entry), { throwIfNoEntry: false })?.mtimeMs ?? Infinity;
    if (Date.now() - changed > KEEP_OLD_BUILDS_MS) await removeTree(join(DIST, entry));
  }
}

async function main(): Promise<void> {
  const sources = readSources(SOURCES);
  const folder = join(SOURCES, "built");
  // The kernels take longest, in a process of their own. What needs none of them is built meanwhile.
  const [compiled, stored] = [compileKernels(), storedFormats()];
  const [kernels, formats, scripts] = await Promise.all([
    compiled,
    stored,
    browserScripts(sources, compiled),
    stored.then((all) => Promise.all(validatorBuilds(all, SOURCES, folder).map((options) => build(options)))),
  ]);
  const schemas = schemaFiles(formats);
  const bundler = new Bundler(kernels);
  await bundler.writeProgram(folder);
  const [fingerprints, site] = await Promise.all([
    fingerprintModules(bundler.fingerprinting(withoutSchemas)),
    gatherSite(sources, bundler, new Map<string, Buffer | string>([...schemas, ...scripts, ...checkerFiles(sources)])),
  ]);
  for (const [name, content] of site.files) writeAtomically(join(folder, "site", name), content);
  const records = {
    "fingerprints.json": { ...fingerprints, site: site.fingerprint, schemas: sha256(JSON.stringify([...schemas])) },
    "site-packages.json": site.packages,
    "bundled.json": [...bundler.packageFiles.keys()].sort(),
  };
  for (const [name, record] of Object.entries(records))
    writeAtomically(join(folder, name), JSON.stringify(record, null, 2));

  const name = digest(new Map([...sources, ...bundler.packageFiles]));
  try {
    if (!existsSync(join(DIST, name))) renamePatiently(folder, join(DIST, name));
  } catch (error) {
    // The same build may be there already.
    if (!existsSync(join(DIST, name))) throw error;
  }
  for (const [path, text] of schemas) writeIfChanged(join(CHECKOUT, path), text);
  // Tests and scripts run from the sources, and find the kernels here.
  for (const [kernel, bytes] of kernels) writeIfChanged(join(DIST, "kernels", `${kernel}.js`), kernelModule(bytes));
  writeAtomically(join(DIST, "index.js"), `export * from "./${name}/index.js";\n`);
  writeAtomically(join(DIST, "current"), name);
  writeAtomically(join(SOURCES, "name"), name);
  await dropOldBuilds(name);
}

await main().catch((error: Error) => {
  console.error(process.env.QUEENS_DEBUG ? error : error.message.replaceAll(SOURCES, ""));
  process.exitCode = 1;
});
