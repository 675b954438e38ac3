// npm runs this after it installs a checkout, and before it packs one. The build's tools may be missing.
import { ensureBuilt, hasEveryPackage, step } from "./bootstrap.js";

// For a global installation from git, npm packs a clone without installing the tools there.
const packing = ["pack", "publish"].includes(process.env.npm_command ?? "") || process.env.npm_config_global === "true";
if (packing || hasEveryPackage()) {
  const build = await ensureBuilt(!packing);
  if (!step("Preparing the package", process.execPath, ["--import", "tsx", "scripts/pack.ts", build])) process.exit(1);
} else {
  process.stderr.write("queens: the build's tools are not installed; the first queens command will install them\n");
}
