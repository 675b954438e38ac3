import { readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import fc from "fast-check";
import { expect, it } from "vitest";
import { encode } from "../../pipeline/engine/encoding.ts";
import { packTasks } from "../../pipeline/engine/slurm.ts";
import { limitsIn } from "../../pipeline/engine/slurm-commands.ts";
import { Store } from "../../pipeline/engine/store.ts";
import { ThreadExecutor } from "../../pipeline/engine/threads.ts";
import { requireValid } from "../../pipeline/engine/validation.ts";
import { Measured } from "../../schemas/source/common.ts";
import { scratch } from "../support/cli.ts";

it("an entry that is cut short anywhere is not there", () => {
  const store = new Store(scratch());
  store.write("units", "k", { module: "m", code: "c", seconds: 1 }, "[1, 2, 3]");
  const whole = readFileSync(store.path("units", "k"));
  expect(String(store.read("units", "k").content)).toBe("[1, 2, 3]");
  for (let length = 0; length < whole.length; length++) {
    writeFileSync(store.path("units", "k"), whole.subarray(0, length));
    expect(store.read("units", "k")).toBeUndefined();
  }
});

it("an artifact may hold neither NaN, even where null is allowed, nor an error of 0", () => {
  expect(() => encode({ x: Number.NaN }, "stage")).toThrow('stage produced NaN for "x"');
  expect(() => requireValid(Measured, encode({ value: 1, error: 0 }, "stage"), "stage")).toThrow("/error must be > 0");
});

it.each(["process.exit(3)", "throw new RangeError('out of memory')"])(
  "a worker that dies by %s gives a clear error, and writes nothing",
  async (death) => {
    const store = new Store(scratch());
    writeFileSync(join(store.folder, "worker.mjs"), `export default () => { ${death}; };`);
    const executor = new ThreadExecutor(store, 1, join(store.folder, "worker.mjs"));
    await expect(executor.run({ key: "k" }, () => {})).rejects.toThrow(/a worker failed .*the same command resumes/);
    await executor.close();
    expect(store.keys("units")).toEqual([]);
  },
);

it("packing keeps every job in order, and overfills a task only with a single long job", () => {
  fc.assert(
    fc.property(fc.array(fc.record({ seconds: fc.nat(100) })), fc.nat(100), (jobs, seconds) => {
      const tasks = packTasks(jobs, seconds);
      expect(tasks.flat()).toEqual(jobs);
      for (const task of tasks)
        expect(task.length === 1 || task.reduce((total, job) => total + job.seconds, 0) <= seconds).toBe(true);
    }),
  );
});

it("an array is as long as Slurm's lower limit allows", () => {
  expect(limitsIn("MaxArraySize            = 1001\nMaxJobCount = 40\n")).toEqual({ array: 1001, jobs: 40, memory: 0 });
  expect(limitsIn("MaxArraySize = 100001\nSchedulerParameters = bf_continue,max_array_tasks=50\n").array).toBe(50);
  expect(() => limitsIn("MaxArraySize = 0")).toThrow("switched off");
});
