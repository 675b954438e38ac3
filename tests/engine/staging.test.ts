// A writing that ends at each of its steps in turn, by a full disk or by a kill.
import fs, { existsSync, readdirSync, readFileSync, writeFileSync } from "node:fs";
import { syncBuiltinESMExports } from "node:module";
import { join } from "node:path";
import { afterEach, expect, it, vi } from "vitest";
import { OutputFolder } from "../../pipeline/files/runs/output-folder.ts";
import { scratch } from "../support/cli.ts";

const OLD = { "manifest.json": "old", "artifacts/a.json": "old", "artifacts/gone.json": "old" };
const NEW = { "manifest.json": "new", "artifacts/a.json": "new", "exports/b.csv": "new" };
const write = (folder, run) =>
  new OutputFolder(folder).update(() => ({
    files: new Map(Object.entries(run).map(([name, text]) => [name, Buffer.from(text)])),
    keep: () => false,
  }));
const runIn = (folder) =>
  Object.fromEntries(
    Object.keys({ ...OLD, ...NEW })
      .filter((name) => existsSync(join(folder, name)))
      .map((name) => [name, readFileSync(join(folder, name), "utf8")]),
  );

function restore() {
  vi.restoreAllMocks();
  syncBuiltinESMExports();
}
afterEach(restore);

/** From this call on, the calls fail. Without rm a writer cannot clean up, and so is as good as killed. */
async function cutShort(calls, failing, folder) {
  let left = calls;
  for (const name of failing) {
    const real = fs.promises[name];
    vi.spyOn(fs.promises, name).mockImplementation((...args) =>
      left-- > 0 ? real(...args) : Promise.reject(Object.assign(new Error("full"), { code: "ENOSPC" })),
    );
  }
  syncBuiltinESMExports();
  const fault = await write(folder, NEW).catch((error) => error);
  restore();
  // What a killed writer leaves goes stale after some seconds.
  fs.rmSync(join(folder, ".queens.lock"), { recursive: true, force: true });
  return fault;
}

it("a disk that fills at any file leaves the old run as it was", async () => {
  for (let calls = 0; ; calls++) {
    const folder = scratch();
    await write(folder, OLD);
    const fault = await cutShort(calls, ["writeFile"], folder);
    if (!fault) return expect([calls > 3, runIn(folder)]).toEqual([true, NEW]);
    expect([fault.message, runIn(folder), readdirSync(folder).filter((name) => name.endsWith("staging"))]).toEqual([
      expect.stringContaining("the disk is full"),
      OLD,
      [],
    ]);
  }
});

it("after a kill at any step, and another while it is mended, the folder becomes one whole run", async () => {
  const seen = new Set();
  for (let calls = 0; ; calls++) {
    const folder = scratch();
    await write(folder, OLD);
    writeFileSync(join(folder, "mine.txt"), "mine");
    if (!(await cutShort(calls, ["writeFile", "rename", "rm"], folder))) break;
    if (existsSync(join(folder, "manifest.json"))) expect([OLD, NEW]).toContainEqual(runIn(folder));
    await cutShort(2, ["writeFile", "rename", "rm"], folder);
    await new OutputFolder(folder).recover();
    expect([OLD, NEW]).toContainEqual(runIn(folder));
    seen.add(runIn(folder)["manifest.json"]);
    await write(folder, NEW);
    expect([runIn(folder), readdirSync(folder).sort()]).toEqual([
      NEW,
      [".gitattributes", ".queens-files.json", "artifacts", "exports", "manifest.json", "mine.txt"],
    ]);
  }
  expect(seen).toEqual(new Set(["old", "new"]));
});
