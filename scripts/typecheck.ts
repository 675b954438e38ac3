// The pipeline by tsc and the site by astro check. The kernels' own compiler checks them in every build.
import { shell } from "../pipeline/engine/shell.ts";
import { ensureBuilt, root, tool } from "./bootstrap.js";

await ensureBuilt();
const run = shell({
  cwd: root,
  stdio: "inherit",
  env: { ...process.env, ASTRO_TELEMETRY_DISABLED: "1" },
});
const results = await Promise.all([
  run`${tool("typescript/bin/tsc")}`,
  run`${tool("astro/astro.js")} check --tsconfig site/tsconfig.json --minimumSeverity warning --minimumFailingSeverity warning`,
]);
process.exitCode = results.every(({ ok }) => ok) ? 0 : 1;
