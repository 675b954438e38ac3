#!/usr/bin/env node
import { existsSync, readFileSync } from "node:fs";
import { isatty } from "node:tty";

// Before anything that an older Node cannot run. These are the `engines` of package.json.
const [major, minor] = process.versions.node.split(".").map(Number);
if (!((major === 20 && minor >= 20) || (major === 22 && minor >= 12) || major > 22)) {
  console.error(
    `queens: this is Node ${process.versions.node}, and queens needs Node 20.20, or 22.12 or later; install one from nodejs.org`,
  );
  process.exit(1);
}

// Node undoes what nohup does to SIGHUP. But nohup also takes the output off the terminal, and that shows.
const outlivesTerminal = !isatty(1) && !isatty(2);
if (outlivesTerminal) process.on("SIGHUP", () => {});

// Each WebAssembly memory reserves 10 GB of addresses, which ulimit -v forbids. This flag checks bounds in the code instead.
const SMALL_RESERVATIONS = "--disable-wasm-trap-handler";
const LIMITS = "/proc/self/limits";
const isLimited = existsSync(LIMITS) && /^Max address space +\d/m.test(readFileSync(LIMITS, "utf8"));

if (isLimited && !process.env.NODE_OPTIONS?.includes(SMALL_RESERVATIONS)) {
  // Node takes the flag only at its start. In the environment it also reaches the build and Astro.
  const { fork } = await import("node:child_process");
  const env = {
    ...process.env,
    NODE_OPTIONS: `${process.env.NODE_OPTIONS ?? ""} ${SMALL_RESERVATIONS}`,
    QUEENS_RESTARTED: "1",
  };
  const child = fork(process.argv[1], process.argv.slice(2), { env });
  for (const name of /** @type {const} */ (["SIGINT", "SIGTERM", "SIGHUP"])) process.on(name, () => child.kill(name));
  const { constants } = await import("node:os");
  child.on("exit", (status, signal) => process.exit(signal ? 128 + constants.signals[signal] : status));
} else {
  if (process.env.QUEENS_RESTARTED && process.channel) {
    // If the first process is killed, this one must not go on unseen.
    process.on("disconnect", () => process.kill(process.pid, "SIGTERM"));
    process.channel.unref();
  }
  // A checkout has the build scripts and keeps itself installed and built; a package comes built.
  const bootstrap = new URL("../scripts/bootstrap.js", import.meta.url);
  const current = new URL("../dist/current", import.meta.url);
  if (!existsSync(bootstrap) && !existsSync(current)) {
    console.error(
      "queens: npm installed this copy without building it; run npm pack in a clone, and install that tarball",
    );
    process.exit(1);
  }
  /** @type {string} */
  const build = existsSync(bootstrap)
    ? await (await import(bootstrap.href)).ensureBuilt()
    : readFileSync(current, "utf8");
  await import(new URL(`../dist/${build}/cli.js`, import.meta.url).href);
}
