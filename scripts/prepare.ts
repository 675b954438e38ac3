// Runs after npm install and before npm pack: the build, its type declarations, and a clean dist/.
import { readdir, rm, writeFile } from "node:fs/promises";
import { join } from "node:path";
import { $ } from "zx";
import { ensureBuilt, markInstalled, root } from "./bootstrap.js";

markInstalled();
const build = ensureBuilt();
const dist = join(root, "dist");
const run = $({ cwd: root, preferLocal: true, quiet: true });
await rm(join(dist, "types"), { recursive: true, force: true });
await run`tsc --project scripts/tsconfig.declarations.json`;
// Only this build is packed. Older ones may still be running, so they are not deleted.
const others = (await readdir(dist)).filter((entry) => /^[0-9a-f]{16}$/.test(entry) && entry !== build);
await writeFile(join(dist, ".npmignore"), [...others, ".building-*"].join("\n"));
const head = await run({ nothrow: true })`git rev-parse HEAD`;
if (head.ok) await writeFile(join(dist, "commit"), head.stdout.trim());
