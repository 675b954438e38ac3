import { expect, it } from "vitest";
import { theory } from "../../../pipeline/api/exact.ts";
import { SAMPLER_NAMES } from "../../../pipeline/science/sampling/samplers.ts";
import {
  highTemperatureEnergy,
  varianceAtInfinity,
} from "../../../pipeline/science/thermodynamics/high-temperature.ts";
import { measure, recordOf } from "../../support/chains.ts";
import { expectAgreement, zLimit } from "../../support/limits.ts";

const SAMPLERS = SAMPLER_NAMES.filter((name) => name !== "kawasaki");

it.each([
  [9, 0.3, 1e6],
  [16, 1, 5e4],
  [7, 50, 1e5],
  [300, 0.4, 2e4],
])("both executions agree on τ, E and acceptance for N = %i at T = %d", (size, temperature, sweeps) => {
  const [plain, skipping] = ["metropolis", "rejection-free"].map((sampler, seed) =>
    measure({ size, temperature, sampler, sweeps, seed }),
  );
  for (const quantity of ["tau", "energy", "acceptance"])
    expectAgreement(plain[quantity], skipping[quantity], Math.min(plain.bins, skipping.bins), quantity);
});

it("τ has no floor: at T = ∞ a pair of queens survives for half a sweep", () => {
  expectAgreement(measure({ size: 500, temperature: 1e9, sweeps: 2e4 }).tau, 0.5);
});

it("τ has no ceiling", () => {
  const point = measure({ size: 256, temperature: 0.07, sweeps: 2e9 });
  expect(point.tau.value).toBeGreaterThan(2e5);
  expect(point.flag).toBeNull();
});

it.each([257, 1000, 65535, 65536])("N = %i meets the high-temperature limit under every sampler", (size) => {
  for (const sampler of ["metropolis", "heat-bath", "gibbs"]) {
    const record = recordOf({ size, temperature: 1000, sampler, sweeps: Math.ceil(4e6 / size), thermalize: 3 });
    const energy = (record.shift + record.bins.energy.reduce((a, b) => a + b) / (record.sweeps * size)) / size;
    // When hot, τ is a little over half a sweep.
    expect(Math.abs(energy - highTemperatureEnergy(size, 1000).value)).toBeLessThan(
      zLimit() * Math.sqrt((2 * 0.6 * varianceAtInfinity(size)) / 4e6),
    );
    expect(record.recountedEnergy).toBe(record.trackedEnergy);
  }
});

it("the samplers agree on a crowded board, whose rows overflow their buckets", () => {
  const [first, ...others] = SAMPLERS.map((sampler, seed) =>
    measure({ size: 260, queens: 1040, temperature: 3, sampler, sweeps: 2000, seed }),
  );
  for (const other of others) expectAgreement(first.energy, other.energy, Math.min(first.bins, other.bins));
});

it.each([
  [100, 0.235],
  [300, 0.12],
  [300, 1],
  [4096, 0.235],
])("the Gibbs sampler meets the finite-board law for N = %i at T = %d", (size, temperature) => {
  const point = measure({ size, temperature, sampler: "gibbs", sweeps: Math.ceil(1e7 / size) });
  const law = theory(temperature, { size });
  expect(point.flag).toBeNull();
  for (const quantity of ["energy", "specificHeat"])
    expectAgreement(point[quantity], { value: law[quantity], error: law.remainder[quantity] }, point.bins, quantity);
});
