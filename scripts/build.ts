// Builds into dist/<hash of the sources>/. A build never changes once it is there, so a running
// pipeline keeps the code that its cache keys describe while the checkout is edited.
import { existsSync } from "node:fs";
import { mkdir, mkdtemp, readdir, readFile, rename, rm, stat, writeFile } from "node:fs/promises";
import { join } from "node:path";
import { build } from "esbuild";
import writeFileAtomic from "write-file-atomic";
import { buildName, root } from "./bootstrap.js";
import { compileKernels } from "./compile-kernels.ts";
import { fingerprintCode } from "./fingerprint-code.ts";

const DIST = join(root, "dist");
const KEEP_OLD_BUILDS_MS = 14 * 24 * 3600 * 1000;

async function buildInto(folder: string): Promise<void> {
  const kernels = await compileKernels(folder);
  const { metafile } = await build({
    absWorkingDir: root,
    entryPoints: {
      cli: "pipeline/cli/main.ts",
      index: "pipeline/index.ts",
      worker: "pipeline/tasks/worker.ts",
      batch: "pipeline/tasks/batch.ts",
    },
    outdir: folder,
    bundle: true,
    splitting: true,
    format: "esm",
    platform: "node",
    target: "node20",
    packages: "external",
    metafile: true,
    logLevel: "silent",
  });
  await writeFile(join(folder, "fingerprints.json"), JSON.stringify(fingerprintCode(metafile, kernels), null, 2));
}

/** schemas/*.schema.json are for outside tools; the types and the validators come from the same sources. */
async function writeSchemas(): Promise<void> {
  for (const file of await readdir(join(root, "schemas/source"))) {
    for (const schema of Object.values<{ $id?: string }>(await import(`../schemas/source/${file}`))) {
      if (!schema.$id) continue;
      const path = join(root, "schemas", schema.$id);
      const text = `${JSON.stringify(schema, null, 2)}\n`;
      if (!existsSync(path) || (await readFile(path, "utf8")) !== text) await writeFileAtomic(path, text);
    }
  }
}

async function dropOldBuilds(current: string): Promise<void> {
  for (const entry of await readdir(DIST)) {
    if (entry === current || !/^[0-9a-f]{16}$/.test(entry)) continue;
    const { mtimeMs } = await stat(join(DIST, entry));
    if (Date.now() - mtimeMs > KEEP_OLD_BUILDS_MS) await rm(join(DIST, entry), { recursive: true, force: true });
  }
}

const name = buildName();
await mkdir(DIST, { recursive: true });
const scratch = await mkdtemp(join(DIST, ".building-"));
try {
  if (!existsSync(join(DIST, name))) {
    await mkdir(join(scratch, name));
    await buildInto(join(scratch, name));
    await rename(join(scratch, name), join(DIST, name)).catch((error: unknown) => {
      // Another command may have finished the same build first.
      if (!existsSync(join(DIST, name))) throw error;
    });
  }
  await writeSchemas();
  await writeFileAtomic(join(DIST, "index.js"), `export * from "./${name}/index.js";\n`);
  await writeFileAtomic(join(DIST, "current"), name);
  await dropOldBuilds(name);
} catch (error) {
  console.error((error as Error).message);
  process.exitCode = 1;
} finally {
  await rm(scratch, { recursive: true, force: true });
}
