// Keeps a checkout installed and built. It runs before any dependency is installed, so it is plain
// JavaScript on Node's own modules, and cannot use zx.
import { spawnSync } from "node:child_process";
import { createHash } from "node:crypto";
import { existsSync, mkdirSync, mkdtempSync, readdirSync, readFileSync, writeFileSync } from "node:fs";
import { rm } from "node:fs/promises";
import { dirname, join, sep } from "node:path";
import { fileURLToPath } from "node:url";

/** @typedef {Map<string, Buffer>} Files Contents by path from the root, with forward slashes. */

export const root = fileURLToPath(new URL("..", import.meta.url));
const installStamp = join(root, "node_modules", ".queens-lock");

/** @param {string} path @returns {Buffer} empty if the file is missing */
function readOrEmpty(path) {
  try {
    return readFileSync(path);
  } catch {
    return Buffer.alloc(0);
  }
}

/** @param {string} folder @param {string[]} names @returns {Files} */
function readAll(folder, names) {
  return new Map(names.map((name) => [name, readOrEmpty(join(folder, name))]));
}

/** All of our own files that go into a build. @param {string} folder @returns {Files} */
export function readSources(folder) {
  const names = ["pipeline", "schemas/source", "scripts", "site"].flatMap((part) =>
    readdirSync(join(folder, part), { recursive: true, encoding: "utf8" })
      .map((name) => `${part}/${name.replaceAll(sep, "/")}`)
      .filter((name) => /\/[^./][^/]*\.([jt]s|astro|css)$/.test(name)),
  );
  return readAll(folder, [...names, "astro.config.mjs", "package.json", "package-lock.json", "tsconfig.json"]);
}

/** A build is named after all that it read. @param {Files} files @returns {string} */
export function digest(files) {
  const hash = createHash("sha256");
  for (const [name, content] of [...files].sort(([a], [b]) => (a < b ? -1 : 1)))
    hash.update(`${name}\0${content.length}\0`).update(content);
  return hash.digest("hex").slice(0, 16);
}

/** @param {string} what @param {string} command @param {string[]} args @returns {boolean} whether it worked */
export function step(what, command, args) {
  process.stderr.write(`${what}…\n`);
  if (process.argv.includes("--verbose")) process.stderr.write(`$ ${[command, ...args].join(" ")}\n`);
  // Standard output belongs to the command that the user asked for.
  /** @type {import("node:child_process").SpawnSyncOptions} */
  const options = { cwd: root, stdio: ["ignore", 2, 2] };
  // On Windows npm is a batch file, which needs cmd. Its arguments hold no path, so cmd cannot split one.
  const { status, error } =
    command === "npm" && process.platform === "win32"
      ? spawnSync([command, ...args].join(" "), { ...options, shell: true })
      : spawnSync(command, args, options);
  if (status === 0) return true;
  const remedy = error ? `${command} could not be started; install it` : "correct the fault above";
  process.stderr.write(`queens: ${what.toLowerCase()} failed; ${remedy}, and run the command again\n`);
  return false;
}

/**
 * The bundlers' binaries for this machine. Each is an optional package, so it is missing under `omit=optional`, and
 * after an installation on another platform. @returns {string[]} their paths from the root
 */
function binaries() {
  /** @type {Record<string, { os?: string[], cpu?: string[] }>} */
  const packages = JSON.parse(readFileSync(join(root, "package-lock.json"), "utf8")).packages;
  const isMusl = readOrEmpty("/proc/self/maps").includes("ld-musl");
  const isOurs = (/** @type {string} */ path) =>
    process.platform === "linux"
      ? !path.includes("@rollup") || path.includes("musl") === isMusl
      : !path.endsWith("-gnu");
  return Object.entries(packages).flatMap(([path, { os, cpu }]) =>
    /\/@(esbuild|rollup)\//.test(path) && os?.includes(process.platform) && cpu?.includes(process.arch) && isOurs(path)
      ? path
      : [],
  );
}

/** False too after `npm ci --omit=dev` or `npm prune --omit=dev`, which leave out the build's tools. @returns {boolean} */
export function hasEveryPackage(needsBinaries = true) {
  const { dependencies, devDependencies } = JSON.parse(readFileSync(join(root, "package.json"), "utf8"));
  const named = Object.keys({ ...dependencies, ...devDependencies }).map((name) => `node_modules/${name}`);
  return [...named, ...(needsBinaries ? binaries() : [])].every((path) => existsSync(join(root, path, "package.json")));
}

/** The latest build's name, if no file that it read has changed. @param {Files} sources @returns {string | undefined} */
function freshBuild(sources) {
  const name = readOrEmpty(join(root, "dist/current")).toString();
  const bundled = readOrEmpty(join(root, "dist", name, "bundled.json")).toString();
  return bundled && digest(new Map([...sources, ...readAll(root, JSON.parse(bundled))])) === name ? name : undefined;
}

/**
 * Builds from a copy of the sources, with the build scripts of that copy. So an edit during the
 * build cannot leave old code under a new name.
 * @param {Files} sources @returns {Promise<string | undefined>} the build's name
 */
async function build(sources) {
  mkdirSync(join(root, "dist"), { recursive: true });
  const copy = mkdtempSync(join(root, "dist", ".building-"));
  try {
    for (const [name, content] of sources) {
      mkdirSync(dirname(join(copy, name)), { recursive: true });
      writeFileSync(join(copy, name), content);
    }
    const built = step("Building", process.execPath, ["--import", "tsx", join(copy, "scripts/build/main.ts"), root]);
    return built ? readFileSync(join(copy, "name"), "utf8") : undefined;
  } finally {
    // Not rmSync, which fails on a non-ASCII path in some Windows releases of Node.
    await rm(copy, { recursive: true, force: true });
  }
}

/**
 * Installs and builds whatever is out of date, or ends the process.
 * @param {boolean} justInstalled true where npm itself calls, after an installation
 * @returns {Promise<string>} the build's name
 */
export async function ensureBuilt(justInstalled = false) {
  const sources = readSources(root);
  const lock = digest(readAll(root, ["package-lock.json"]));
  const stamped = readOrEmpty(installStamp).toString() === lock;
  const stamp = () => writeFileSync(installStamp, lock);
  // Machines of two kinds may share a checkout. One that bundles nothing must not replace the other's installation.
  const fresh = freshBuild(sources);
  const bundles = !fresh || !(process.argv.includes("--no-site") || process.argv[2] === "check");
  const isInstalled = (stamped || justInstalled) && hasEveryPackage(bundles);
  if (!isInstalled) {
    const flags = [
      "--include=dev",
      "--include=optional",
      "--global=false",
      "--prefix=.",
      "--ignore-scripts",
      "--prefer-offline",
      "--no-audit",
      "--no-fund",
    ];
    if (!step("Installing dependencies", "npm", ["ci", ...flags])) process.exit(1);
    stamp();
  }
  const name = (isInstalled ? fresh : freshBuild(sources)) ?? (await build(sources)) ?? process.exit(1);
  // Someone else's installation is known to work only now. It may have left packages out, or failed halfway.
  if (justInstalled) stamp();
  return name;
}

/** A package's own script. Its launcher in node_modules/.bin would need a shell on Windows. @param {string} path */
export const tool = (path) => [process.execPath, join(root, "node_modules", path)];
