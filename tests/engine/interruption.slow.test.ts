import { existsSync, readdirSync, readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { setTimeout as sleep } from "node:timers/promises";
import fc from "fast-check";
import { describe, expect, it } from "vitest";
import { Store } from "../../pipeline/engine/store.ts";
import { artifactsIn, queens, queensJson, start, TINY, until, writeProfile } from "../support/cli.ts";
import { posix } from "../support/machine.ts";
import { copyOf, tinyRun, workspace } from "../support/shared.ts";

const env = { QUEENS_CHECKPOINT_SECONDS: "0.1" };
const runOf = (profile) => ["reproduce", "--profile", profile, "--out", "out", "--no-site"];
const storeIn = (cwd) => new Store(join(cwd, "data/cache"));

const tinyArtifacts = async () => artifactsIn(await tinyRun());
/** A unit that is computed again takes another time, so equal times show that it was reused. */
const unitTimes = (store) => new Map(store.keys("units").map((key) => [key, store.read("units", key).header.seconds]));

it.skipIf(!posix)(
  "killed at random moments by any signal, it keeps its work and resumes to the same bytes (needs signals)",
  async () => {
    const cwd = workspace();
    const store = storeIn(cwd);
    let saved = new Map();
    for (const [i, delay] of fc.sample(fc.noBias(fc.integer({ min: 0, max: 20 })), 6).entries()) {
      const [signal, status] = [
        ["SIGKILL", null],
        ["SIGINT", 130],
        ["SIGTERM", 143],
      ][i % 3];
      const { child, done } = start([...runOf(TINY), "--workers", 1], { cwd, env });
      await until(() => store.keys("units").length > saved.size, "it has done new work");
      await sleep(delay);
      child.kill(signal);
      expect(await done).toMatchObject({ status, stderr: expect.not.stringMatching(/\n\s+at /) });
      expect([existsSync(join(cwd, "out/summary.json")), [...unitTimes(store)]]).toEqual([
        false,
        expect.arrayContaining([...saved]),
      ]);
      saved = unitTimes(store);
    }
    await queensJson(runOf(TINY), { cwd });
    expect([...unitTimes(store)]).toEqual(expect.arrayContaining([...saved]));
    expect(unitTimes(store).size).toBeGreaterThan(saved.size);
    expect(artifactsIn(cwd)).toEqual(await tinyArtifacts());
  },
);

it.skipIf(!posix)("one long chain goes on from its checkpoint (needs signals)", async () => {
  const [cwd, reference] = [workspace(), workspace()];
  const run = [
    ...runOf(writeProfile(cwd, { sizes: [64], thermodynamics: { temperatures: [0.3], sweeps: 4e5 } })),
    "--until",
    "simulate",
  ];
  const store = storeIn(cwd);
  const blocksSaved = () =>
    store
      .keys("checkpoints")
      .map((key) => JSON.parse(store.read("checkpoints", key).content).measurement?.blocks.energy.length)[0] ?? 0;
  for (const [signal, blocks, status] of [
    ["SIGKILL", 1000, null],
    ["SIGINT", 2500, 130],
  ]) {
    const floor = blocksSaved();
    const { child, done } = start(run, { cwd, env });
    await until(() => {
      expect(blocksSaved()).toBeGreaterThanOrEqual(floor);
      return blocksSaved() > blocks;
    }, "it has saved its progress");
    child.kill(signal);
    expect((await done).status).toBe(status);
  }
  // A time that no run could take: only a chain that goes on from this checkpoint can end with more.
  const [key] = store.keys("checkpoints");
  const { header, content } = store.read("checkpoints", key);
  store.write("checkpoints", key, { ...header, seconds: 1e6 }, content.toString());
  await Promise.all([cwd, reference].map((folder) => queensJson(run, { cwd: folder })));
  expect(unitTimes(store).get(key)).toBeGreaterThan(1e6);
  const [resumed, whole] = [cwd, reference].map((folder) =>
    readFileSync(join(folder, "out/artifacts/simulate-64.json"), "utf8"),
  );
  expect([resumed, store.keys("checkpoints")]).toEqual([whole, []]);
});

it("a long count shows its progress, and resumes from its chunks", async () => {
  const cwd = workspace();
  const count = ["count", 18, "--cache", "chunks", "--workers", 1];
  const { child, output, done } = start(count, { cwd });
  const store = new Store(join(cwd, "chunks"));
  await until(() => /progress.*ETA/.test(output.stderr) && store.keys("units").length > 0, "it reports");
  child.kill("SIGKILL");
  const before = unitTimes(store);
  expect([(await done).status, store.keys("stages")]).toEqual([null, []]);
  expect((await queensJson(count.slice(0, 4), { cwd })).solutions).toBe("666090624");
  expect([...unitTimes(store)]).toEqual(expect.arrayContaining([...before]));
  expect(unitTimes(store).size).toBeGreaterThan(before.size);
});

it("two runs share a cache, and even an output folder", async () => {
  const cwd = workspace();
  await Promise.all([[], [], ["--out", "other"]].map((more) => queensJson([...runOf(TINY), ...more], { cwd })));
  expect([artifactsIn(cwd), artifactsIn(cwd, "other")]).toEqual([await tinyArtifacts(), await tinyArtifacts()]);
});

describe("two seeds into one folder, with 150 ms for each rename", () => {
  const SLOW_DISK = `const fs = require("fs"), { rename } = fs.promises;
    fs.promises.rename = (...paths) => new Promise((resolve) => setTimeout(resolve, 150)).then(() => rename(...paths));
    require("module").syncBuiltinESMExports();`;
  async function startBoth() {
    const cwd = copyOf(await tinyRun());
    writeFileSync(join(cwd, "slow.cjs"), SLOW_DISK);
    const run = (...more) =>
      start([...runOf(TINY), "--out", "both", ...more], { cwd, env: { NODE_OPTIONS: "--require=./slow.cjs" } });
    const first = run("--seed", 0);
    await until(() => existsSync(join(cwd, "both/artifacts")), "the first one writes");
    return { cwd, first, second: run() };
  }

  it("the second waits, and the folder holds it whole", async () => {
    const { cwd, first, second } = await startBoth();
    expect([(await first.done).status, (await second.done).status]).toEqual([0, 0]);
    expect(artifactsIn(cwd, "both")).toEqual(await tinyArtifacts());
  });

  it.skipIf(!posix)("one that is paused loses its lock, and stops when it wakes (needs signals)", async () => {
    const { cwd, first, second } = await startBoth();
    first.child.kill("SIGSTOP");
    const { status } = await second.done;
    first.child.kill("SIGCONT");
    expect([status, await first.done]).toMatchObject([
      0,
      { status: 1, stderr: expect.stringContaining("lost its lock") },
    ]);
    expect(artifactsIn(cwd, "both")).toEqual(await tinyArtifacts());
  });
});

it.skipIf(!posix).each([2, 40])(
  "a disk that takes only %i blocks of a file is named as the cause, and corrupts no entry (needs ulimit)",
  async (blocks) => {
    const cwd = workspace();
    const { status, stderr } = await queens(runOf(TINY), {
      cwd,
      prefix: ["sh", "-c", `ulimit -f ${blocks}; exec "$@"`, "sh"],
    });
    expect(status).toBe(1);
    expect(stderr.trim().split("\n").at(-1)).toMatch(/^queens: .*cannot write .*size limit/);
    expect(readdirSync(storeIn(cwd).folder, { recursive: true }).filter((name) => name.endsWith(".tmp"))).toEqual([]);
    await queensJson(runOf(TINY), { cwd });
    expect(artifactsIn(cwd)).toEqual(await tinyArtifacts());
  },
);

it.skipIf(!posix)("the profile paper prints its cost before it starts (needs signals)", async () => {
  const { child, output, done } = start(["reproduce", "--profile", "paper"], { cwd: workspace() });
  await until(() => output.stderr.includes("\n"), "it speaks");
  child.kill("SIGINT");
  expect(await done).toMatchObject({
    status: 130,
    stderr: expect.stringMatching(/^Estimated cost: about \d+ core-hours/),
  });
});
