// Astro writes beside its sources, and an installation must stay untouched. So it runs on a copy
// in a temporary folder, whose public/data holds the run.
import { existsSync, mkdirSync, readdirSync, readFileSync, statSync, symlinkSync, writeFileSync } from "node:fs";
import { createRequire } from "node:module";
import { dirname, join, sep } from "node:path";
import { $, type ProcessPromise } from "zx";
import { inScratch } from "../dag/scratch.ts";
import { RunError } from "../errors.ts";
import { builtFile, packageRoot } from "../paths.ts";
import type { Files } from "../runs/output-folder.ts";

/** The pipeline's modules that pages import. Each imports nothing but types. */
const SHARED = [
  "formats/numbers.ts",
  "formats/prose.ts",
  "kernels/lattice.ts",
  "report/kawasaki.ts",
  "report/printed.ts",
  "runs/layout.ts",
];
const require = createRequire(import.meta.url);

function readFolder(folder: string): Files {
  const names = readdirSync(folder, { recursive: true, encoding: "utf8" }).filter((name) =>
    statSync(join(folder, name)).isFile(),
  );
  return new Map(names.sort().map((name) => [name.replaceAll(sep, "/"), readFileSync(join(folder, name))]));
}

export function prefixed(prefix: string, files: Files): Files {
  return new Map([...files].map(([name, content]) => [`${prefix}/${name}`, content]));
}

const packaged = (names: string[]): Files =>
  new Map(names.map((name) => [name, readFileSync(join(packageRoot, name))]));

/** What every site serves beside its run: the schemas, the reference values and the live board's kernel. */
function commonAssets(): Files {
  const schemas = readdirSync(join(packageRoot, "schemas")).filter((name) => name.endsWith(".json"));
  return new Map([
    ...packaged([...schemas.sort().map((name) => `schemas/${name}`), "data/known.json", "data/paper.json"]),
    ["lattice.wasm", readFileSync(builtFile("lattice.wasm"))],
  ]);
}

/** Everything but the run that goes into a build. */
export function siteSources(): Files {
  const lockFile = existsSync(join(packageRoot, "package-lock.json")) ? ["package-lock.json"] : [];
  return new Map([
    ...packaged(["astro.config.mjs", "package.json", ...lockFile, ...SHARED.map((name) => `pipeline/${name}`)]),
    ...prefixed("site", readFolder(join(packageRoot, "site"))),
    ...prefixed("public", commonAssets()),
  ]);
}

function writeFolder(folder: string, files: Files): void {
  for (const [name, content] of files) {
    mkdirSync(dirname(join(folder, name)), { recursive: true });
    writeFileSync(join(folder, name), content);
  }
}

/** Nests folders under `scratch` so that packages resolve there as they do from queens, hoisted or not. */
function mirrorPackages(scratch: string): string {
  const chain: string[] = [];
  for (let folder = packageRoot; folder !== dirname(folder); folder = dirname(folder)) {
    if (existsSync(join(folder, "node_modules"))) chain.unshift(join(folder, "node_modules"));
  }
  return chain.reduce((parent, packages) => {
    const folder = join(parent, "site");
    mkdirSync(folder);
    symlinkSync(packages, join(folder, "node_modules"), "junction");
    return folder;
  }, scratch);
}

function astro(
  root: string,
  publicFolder: string,
  signal: AbortSignal,
  verbose = false,
): (...args: string[]) => ProcessPromise {
  const env = {
    ...process.env,
    ASTRO_TELEMETRY_DISABLED: "1",
    QUEENS_PUBLIC: publicFolder,
    NODE_ENV: verbose ? "development" : "production",
  };
  const program = join(dirname(require.resolve("astro/package.json")), "astro.js");
  return (...args) =>
    $({
      cwd: root,
      env,
      signal,
      nothrow: true,
      quiet: true,
      stdio: verbose ? "inherit" : "pipe",
    })`exec ${process.execPath} ${program} ${args}`;
}

export function buildSite(run: Files, signal: AbortSignal): Promise<Files> {
  return inScratch(async (scratch) => {
    const root = mirrorPackages(scratch);
    writeFolder(root, new Map([...siteSources(), ...prefixed("public/data", run)]));
    const result = await astro(root, join(root, "public"), signal)("build");
    signal.throwIfAborted();
    if (!result.ok)
      throw new RunError(
        `the site did not build; the results are saved, and Astro said:\n${result.stdall.trim().split("\n").slice(-25).join("\n")}`,
      );
    return readFolder(join(root, ".astro/site"));
  });
}

/** Astro's development server on the checkout's own sources, until `signal`. */
export function developSite(run: Files, port: number, signal: AbortSignal): Promise<void> {
  return inScratch(async (scratch) => {
    writeFolder(scratch, new Map([...commonAssets(), ...prefixed("data", run)]));
    const result = await astro(packageRoot, scratch, signal, true)(
      "dev",
      "--host",
      "127.0.0.1",
      "--port",
      String(port),
    );
    if (!result.ok && !signal.aborted) throw new RunError("Astro's development server stopped; see its message above");
  });
}
