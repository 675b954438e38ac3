// Runs before any dependency is installed, so it is plain JavaScript on Node's own modules.
import { spawnSync } from "node:child_process";
import { createHash } from "node:crypto";
import { existsSync, readdirSync, readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { fileURLToPath } from "node:url";

export const root = fileURLToPath(new URL("..", import.meta.url));
const installStamp = join(root, "node_modules", ".queens-lock");

/** @param {string[]} files @returns {string} */
function digest(files) {
  const hash = createHash("sha256");
  for (const file of files) hash.update(`${file}\0`).update(readFileSync(join(root, file)));
  return hash.digest("hex").slice(0, 16);
}

/** The name of the build that today's sources give. @returns {string} */
export function buildName() {
  const sources = ["pipeline", "schemas/source", "scripts"].flatMap((folder) =>
    readdirSync(join(root, folder), { recursive: true, encoding: "utf8" })
      .filter((file) => /\.[jt]s$/.test(file))
      .map((file) => `${folder}/${file}`),
  );
  return digest([...sources.sort(), "package-lock.json"]);
}

/** Records that node_modules matches the lock file. @returns {void} */
export function markInstalled() {
  writeFileSync(installStamp, digest(["package-lock.json"]));
}

/** @param {string} what @param {string} command @param {string[]} args @returns {void} */
function step(what, command, args) {
  process.stderr.write(`${what}…\n`);
  // Standard output belongs to the command that the user asked for.
  const { status } = spawnSync(command, args, {
    cwd: root,
    stdio: ["ignore", 2, 2],
    shell: command === "npm" && process.platform === "win32",
  });
  if (status === 0) return;
  process.stderr.write(`queens: ${what.toLowerCase()} failed; mend the cause above and run the command again\n`);
  process.exit(1);
}

/** Installs and builds whatever is out of date. @returns {string} the build's name */
export function ensureBuilt() {
  if (!existsSync(installStamp) || readFileSync(installStamp, "utf8") !== digest(["package-lock.json"])) {
    step("Installing dependencies", "npm", ["ci", "--include=dev", "--ignore-scripts", "--no-audit", "--no-fund"]);
    markInstalled();
  }
  const name = buildName();
  const current = join(root, "dist", "current");
  if (!existsSync(join(root, "dist", name)) || !existsSync(current) || readFileSync(current, "utf8") !== name) {
    step("Building", process.execPath, ["--import", "tsx", "scripts/build.ts"]);
  }
  return name;
}
