import { join } from "node:path";
import { expect, it } from "vitest";
import { integrate } from "../../pipeline/science/thermodynamics/integrate.ts";
import { authorsFigures, authorsTable } from "../support/authors.ts";
import { queensJson, readJson } from "../support/cli.ts";
import { authorsData, root } from "../support/machine.ts";
import { workspace } from "../support/shared.ts";

it.skipIf(!authorsData)("data/authors.json follows from the authors' tables", () => {
  expect(readJson(root, "data/authors.json").computed).toEqual(authorsFigures());
});

it.skipIf(!authorsData)("their two files for Table II merge, and give the peak of their own script", async () => {
  const cwd = workspace();
  // Their repository has five more sizes in this folder.
  const files = ["baseline", "additional"].map((name) => join(authorsData, `peak/data_N8_${name}.dat`));
  const { sizes } = await queensJson(["analyze", ...files, "--no-site"], { cwd });
  const { temperature, specificHeat } = sizes[0].peakQuartic;
  expect([sizes.length, temperature.value.toFixed(5), specificHeat.value.toFixed(5)]).toEqual([
    1,
    "0.28026",
    "1.69134",
  ]);
  // Their 0.00028 comes from 5000 random resamplings, and has two digits.
  expect(Math.abs(specificHeat.error / 0.00028 - 1)).toBeLessThan(0.06);
});

it.skipIf(!authorsData)("their 30 coarse temperatures give γ_8, with an error that covers the exact value", () => {
  const { value, error } = integrate(authorsTable("peak/data_N8_baseline.dat")).gamma;
  expect([Math.abs(value - Math.log(8) + Math.log(92) / 8) < 2 * error, error < 0.002]).toEqual([true, true]);
});
