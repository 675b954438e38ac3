import { writeFileSync } from "node:fs";
import { join } from "node:path";
import { expect, it } from "vitest";
import { queens, readJson, scratch } from "../support/cli.ts";
import { root } from "../support/machine.ts";

it.each([
  ["18.20.8", 1],
  ["20.19.5", 1],
  ["22.11.0", 1],
  ["20.20.0", 0],
  ["22.12.0", 0],
])("on Node %s the command exits with %i, and says first which Node it needs", async (version, wanted) => {
  const cwd = scratch();
  writeFileSync(join(cwd, "old.cjs"), `Object.defineProperty(process.versions, "node", { value: "${version}" });`);
  const { status, stderr } = await queens(["--version"], { cwd, env: { NODE_OPTIONS: "--require=./old.cjs" } });
  expect([status, /^queens: .*needs Node 20\.20, or 22\.12/.test(stderr)]).toEqual([wanted, wanted === 1]);
  expect(readJson(root, "package.json").engines.node).toBe("^20.20.0 || >=22.12.0");
});
