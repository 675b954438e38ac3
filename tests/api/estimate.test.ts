import { join } from "node:path";
import { expect, it } from "vitest";
import { Store } from "../../pipeline/engine/store.ts";
import { queens, queensJson, scratch, start, until } from "../support/cli.ts";

const unitTimes = (store) => store.keys("units").map((key) => [key, store.read("units", key).header.seconds]);

it("prints Q(N) with its error, ln Q and γ_N", async () => {
  const { stdout } = await queens(["estimate", 29, "--error", 0.01]);
  expect(stdout).toMatch(/^Q\(29\) += 2\.[89]\d+\(\d+\)·10¹⁹\nln Q += 44\.[78]\d+\(\d+\)\nγ_N += 1\.82\d+\(\d+\)\n/);
});

it("says that N = 3 has no solution, and counts N = 1", async () => {
  expect(await queensJson(["estimate", 3])).toMatchObject({
    logSolutions: null,
    solutions: "0",
    reason: expect.stringContaining("no solution"),
  });
  expect(await queensJson(["estimate", 1])).toMatchObject({ logSolutions: { value: 0 }, solutions: "1" });
});

it("warns of an estimate from too few populations", async () => {
  const { status, stdout, stderr } = await queens(["estimate", 500, "--error", 1, "--json"]);
  expect([status, JSON.parse(stdout).flag, stderr]).toEqual([
    0,
    "too-few",
    expect.stringContaining("ask for a smaller error"),
  ]);
});

it("a smaller error reuses what is done, and neither a kill nor the workers change a bit", async () => {
  const cwd = scratch();
  const store = new Store(join(cwd, "data/cache"));
  const fine = ["estimate", 256, "--error", 0.009];
  await queensJson(["estimate", 256, "--error", 0.04], { cwd });
  const coarse = unitTimes(store);
  const { child, done } = start([...fine, "--workers", 1], { cwd });
  await until(() => store.keys("units").length > coarse.length, "it has done new work");
  child.kill("SIGKILL");
  expect([(await done).status, store.keys("stages").length]).toEqual([null, 1]);
  const saved = unitTimes(store);
  const [resumed, whole] = await Promise.all([
    queensJson([...fine, "--workers", 3], { cwd }),
    queensJson([...fine, "--workers", 1]),
  ]);
  expect(unitTimes(store)).toEqual(expect.arrayContaining([...coarse, ...saved]));
  expect([resumed, resumed.logSolutions.error < 0.013]).toEqual([whole, true]);
});

// The quick form of `queens calibrate --estimates`. With 100 seeds a mean of z is good to 0.1, and a spread to 0.07.
it("over 100 seeds, the errors match the scatter about the exact counts", async () => {
  const { quantities } = await queensJson(["calibrate", "--estimates", "12,29", "--seeds", 100]);
  expect(quantities.map(({ quantity }) => quantity)).toEqual(["ln Q, N = 12", "ln Q, N = 29"]);
  for (const { seeds, meanZ, spread } of quantities)
    expect([seeds > 95, Math.abs(meanZ) < 0.35, Math.abs(spread - 1) < 0.25]).toEqual([true, true, true]);
});
