// Astro writes beside its sources, and an installation must stay untouched. So it runs on a copy
// in a temporary folder, whose public/data holds the run.

import { constants, existsSync, mkdirSync, readFileSync, realpathSync, symlinkSync } from "node:fs";
import { createRequire } from "node:module";
import { homedir, tmpdir } from "node:os";
import { dirname, join, parse } from "node:path";
import type { ProcessPromise } from "zx/core";
import type { Host } from "../../../schemas/source/manifest.ts";
import { inScratch, mayAccess, readFolder, sha256, writeAtomically } from "../../engine/files.ts";
import { codeOf } from "../../engine/keys.ts";
import { shell } from "../../engine/shell.ts";
import { RunError } from "../../errors.ts";
import { builtFile, packageRoot, release } from "../../paths.ts";
import { codeAddress } from "../runs/address.ts";
import { artifactFiles, exportFiles, jsonFile } from "../runs/exports.ts";
import { artifactPath, type Files, prefixed } from "../runs/layout.ts";
import type { Run } from "../runs/run.ts";

/** The printed and known values, and where the code is. Every site serves them beside its run. */
function referenceFiles(): Files {
  const names = ["authors", "known", "paper"].map((name) => `data/${name}.json`);
  const files = new Map(names.map((name): [string, Buffer] => [name, readFileSync(join(packageRoot, name))]));
  return files.set("data/code.json", jsonFile({ address: codeAddress() }));
}

/** The installed versions of these packages, and of all that they depend on. */
function versionsOf(names: string[], from: string, found = new Map<string, string>()): Map<string, string> {
  for (const name of names) {
    const manifest = (createRequire(from).resolve.paths(name) ?? [])
      .map((folder) => join(folder, name, "package.json"))
      .find(existsSync);
    if (!manifest || found.has(manifest)) continue;
    const { version, dependencies = {} } = JSON.parse(readFileSync(manifest, "utf8"));
    found.set(manifest, `${name} ${version}`);
    versionsOf(Object.keys(dependencies), realpathSync(manifest), found);
  }
  return found;
}

/** All but the run that decides a site's bytes. Astro runs in another process, so the stage's own code does not cover it. */
export function siteIngredients(): Record<string, unknown> {
  const packages: string[] = JSON.parse(readFileSync(builtFile("site-packages.json"), "utf8"));
  return {
    release: release(),
    pages: codeOf("site"),
    packages: [...new Set(versionsOf(packages, join(packageRoot, "package.json")).values())].sort(),
    reference: [...referenceFiles().values()].map((content) => sha256(content)),
  };
}

/** What a site shows of a run. The manifest's clock stays out, so that a warm run finds its site in the cache. */
export function siteInput(run: Run, host: Host): Files {
  const { release, profile, files, command, stages } = run.record;
  return new Map([
    ...artifactFiles(run, { raw: false }),
    ...[...run.migrated].map(([id, value]): [string, Buffer] => [`migrated/${artifactPath(id)}`, jsonFile(value)]),
    ...exportFiles(run),
    ["provenance.json", jsonFile({ release, profile, files, command, stages, host })],
  ]);
}

/** Astro's public folder. The build has put the schemas and the live board's kernel there. */
function publicFiles(run: Files): Files {
  return new Map([...readFolder(builtFile("site/public")), ...referenceFiles(), ...prefixed("data", run)]);
}

function writeFolder(folder: string, files: Files): void {
  for (const [name, content] of files) writeAtomically(join(folder, name), content);
}

/** Vite takes a path for an address or a pattern, in which these signs mean something else. */
const SPECIAL = /[#?%*!"'`$&<>|()[\]{}]/;

/** A place for temporary files that Astro can work in: the usual one if it serves. On Windows, Vite cannot link to another drive. */
function plainFolder(): string {
  const choices = [
    tmpdir(),
    "/tmp",
    "/var/tmp",
    process.env.RUNNER_TEMP ?? "",
    process.env.PUBLIC ?? "",
    homedir(),
    process.cwd(),
  ];
  const usable = choices.filter(
    (folder) => mayAccess(folder, constants.W_OK) && !SPECIAL.test(realpathSync.native(folder)),
  );
  return usable.find((folder) => parse(folder).root === parse(packageRoot).root) ?? usable[0] ?? tmpdir();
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

/** A build makes much short-lived garbage. With more room for it, less time goes to collecting. */
const ROOMY_HEAP = "--max-semi-space-size=48";

const ASTRO = { ASTRO_TELEMETRY_DISABLED: "1", ASTRO_DISABLE_UPDATE_CHECK: "true" };

function astro(cwd: string, publicFolder: string, signal: AbortSignal, ...args: string[]): ProcessPromise {
  const isBuild = args[0] === "build";
  const env = {
    ...process.env,
    ...ASTRO,
    QUEENS_PUBLIC: publicFolder,
    NODE_ENV: isBuild ? "production" : "development",
  };
  const program = join(dirname(createRequire(import.meta.url).resolve("astro/package.json")), "astro.js");
  // A build has its own process group, so that a hang-up that we outlive does not end it.
  const $ = shell({ cwd, env, signal, detached: isBuild, stdio: isBuild ? "pipe" : "inherit" });
  return $`${process.execPath} ${ROOMY_HEAP} ${program} ${args}`;
}

export function buildSite(run: Files, signal: AbortSignal): Promise<Files> {
  return inScratch(async (scratch) => {
    const root = mirrorPackages(scratch);
    writeFolder(root, new Map([...readFolder(builtFile("site")), ...prefixed("public", publicFiles(run))]));
    const result = await astro(root, join(root, "public"), signal, "build");
    signal.throwIfAborted();
    const odd = [scratch, packageRoot].find((path) => /[#?%]/.test(path));
    const hint = odd
      ? `Astro cannot work in ${odd}, whose path has #, ? or %; move queens, or set TMPDIR; `
      : /Cannot find (module|package) .?@(rollup|esbuild)/.test(result.stdall)
        ? "a binary is missing, so install queens again with npm's --include=optional; "
        : "";
    if (!result.ok)
      throw new RunError(
        `the site did not build; ${hint}the results are saved, and Astro said:\n${result.stdall.trim().split("\n").slice(-25).join("\n")}`,
      );
    return readFolder(join(root, ".astro/site"));
  }, plainFolder());
}

/** Astro's development server on the checkout's own sources, until `signal`. */
export function developSite(run: Files, port: number, signal: AbortSignal): Promise<void> {
  return inScratch(async (scratch) => {
    writeFolder(scratch, publicFiles(run));
    const result = await astro(packageRoot, scratch, signal, "dev", "--host=127.0.0.1", `--port=${port}`);
    if (!result.ok && !signal.aborted) throw new RunError("Astro's development server stopped; see its message above");
  }, plainFolder());
}
